import type { NetworkMethod } from "@shadowfield/localization";
import type { NetworkFlags } from "../../kit/localization-flags.js";
import type { LocateFlags } from "../flags.js";

export interface LocateNetworkFlags extends LocateFlags, NetworkFlags {
  readonly method: NetworkMethod;
  readonly matrix?: boolean;
  readonly sensitivity?: number;
  readonly absent?: "auto" | "missed" | "untried";
  readonly delayBias?: number;
  readonly neighbourRate?: number;
  readonly linkRate?: number;
}
