import type { ReadingFlags } from "../kit/survey-flags.js";

export interface FitFlags extends ReadingFlags {
  readonly exponent?: number;
  readonly slopes?: string;
  readonly breaks?: number[];
  readonly referenceDistance?: number;
  readonly minDistance?: number;
  readonly correlation?: string;
  readonly likelihood?: "reml" | "ml";
  readonly robust?: boolean;
  readonly validate: boolean;
  readonly report?: string;
}
