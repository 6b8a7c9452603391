import type { EmitterMethod } from "@shadowfield/localization";
import type { RssFlags } from "../../kit/localization-flags.js";
import type { LocateFlags } from "../flags.js";

export interface EmitterFlags extends LocateFlags, RssFlags {
  readonly method: EmitterMethod;
  readonly readings?: string;
  readonly region?: number[];
  readonly height?: number;
  readonly threshold?: number;
  readonly rangeSigma?: number;
}
