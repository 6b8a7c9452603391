import type { OutputFlags } from "../kit/flags.js";
import type { TableFlags } from "../kit/table-flags.js";

export interface ChannelToolFlags extends TableFlags, OutputFlags {
  readonly window: number;
  readonly stepWavelengths: number;
  readonly noise?: number;
  readonly shape?: "two-ray" | "sector" | "rice";
  readonly samples: number;
  readonly bandwidth?: number;
  readonly seed?: string;
  readonly kFactor?: number;
  readonly m?: number;
}
