import type { ChannelFlags } from "../kit/channel-flags.js";
import type { ReadingFlags } from "../kit/survey-flags.js";

export interface PredictFlags extends ReadingFlags, ChannelFlags {
  readonly at?: string;
  readonly size?: number[];
  readonly step?: number;
  readonly for?: string;
  readonly threshold?: number;
  readonly robust?: boolean;
}
