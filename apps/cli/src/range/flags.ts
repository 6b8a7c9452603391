import type { OutputFlags } from "../kit/flags.js";
import type { TableFlags } from "../kit/table-flags.js";

export interface RangeFlags extends TableFlags, OutputFlags {
  readonly rss?: number[];
  readonly model?: string;
  readonly exponent?: number;
  readonly referenceLoss?: number;
  readonly frequency?: number;
  readonly power?: number;
  readonly sigma?: number;
  readonly confidence?: number;
}
