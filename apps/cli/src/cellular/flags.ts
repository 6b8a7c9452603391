import type { ChannelFlags } from "../kit/channel-flags.js";
import type { OutputFlags } from "../kit/flags.js";

export interface CellularFlags extends ChannelFlags, OutputFlags {
  readonly link?: "downlink" | "uplink";
  readonly rings?: number;
  readonly reuse?: number;
  readonly cellRadius?: number;
  readonly user?: [number, number];
  readonly association?: "nearest" | "best";
  readonly activity?: number;
  readonly exponent?: number;
  readonly kFactor?: number;
  readonly powerControl?: boolean;
  readonly controlError?: number;
  readonly quantiles?: number[];
  readonly sir?: number[];
  readonly trials?: number;
}
