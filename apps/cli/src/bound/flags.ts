import type { OutputFlags } from "../kit/flags.js";
import type { NetworkFlags, RssFlags } from "../kit/localization-flags.js";
import type { TableFlags } from "../kit/table-flags.js";

/** Where to give the bound of one node. */
export interface AreaFlags extends TableFlags, OutputFlags {
  readonly at?: number[];
  readonly region?: number[];
  readonly size?: number[];
  readonly step?: number;
}

export interface EmitterBoundFlags extends AreaFlags, RssFlags {
  readonly powerKnown?: boolean;
  readonly height?: number;
}

export interface NetworkBoundFlags extends AreaFlags, NetworkFlags {
  readonly links?: string;
  readonly maxLength?: number;
  readonly unknown?: readonly string[];
  readonly reach?: number;
  readonly connectivityOnly?: boolean;
  readonly covarianceInforms?: boolean;
}
