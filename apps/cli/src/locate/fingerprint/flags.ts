import type { FingerprintMethod, FingerprintMetric } from "@shadowfield/localization";
import type { ChannelFlags } from "../../kit/channel-flags.js";
import type { Assignment } from "../../kit/flags.js";
import type { LevelFlags } from "../../kit/table-flags.js";
import type { LocateFlags } from "../flags.js";

export interface FingerprintFlags extends LocateFlags, LevelFlags, ChannelFlags {
  readonly query: string;
  readonly readings?: string;
  readonly transmitters?: string;
  readonly queryWhere?: readonly Assignment[];
  readonly method: FingerprintMethod;
  readonly neighbours?: number;
  readonly metric?: FingerprintMetric;
  readonly width?: number;
  readonly subset?: readonly string[];
  readonly subsetSize?: number;
  readonly divergence?: "least" | "greatest";
  readonly floorLevel?: number;
  readonly selfLevel?: number;
  readonly gainSigma?: number;
  readonly region?: number[];
}
