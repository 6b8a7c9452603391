import type { OutputFlags } from "../kit/flags.js";
import type { TableFlags } from "../kit/table-flags.js";

export interface SumFlags extends TableFlags, OutputFlags {
  readonly mu?: number[];
  readonly sigma?: number[];
  readonly count?: number;
  readonly model?: string;
  readonly rho?: number;
  readonly correlation?: string;
  readonly quantiles?: number[];
  readonly threshold?: number[];
  readonly signal?: number[];
  readonly sir?: number[];
  readonly method: string;
  readonly compare?: boolean;
  readonly samples?: number;
  readonly seed?: string;
}
