import { estimateRange, type RangeEstimate, type RangeOptions } from "@shadowfield/channel";
import { requireKeys } from "@shadowfield/core/parts";
import type { ChannelModel } from "./api.js";
import { linkLossOf, powerOf, wholeSpreadDb } from "./parameters.js";

/** One reading, and the model of its channel. */
export interface LevelRangeOptions extends Pick<RangeOptions, "rssDbm" | "modeDb" | "confidence"> {
  /** It needs a path loss and a spread. The transmit level is its `powerDbm`, or that of its only transmitter, or 0. */
  readonly model: ChannelModel;
}

/**
 * The distance that one reading implies, with its interval. It is `estimateRange` of `@shadowfield/channel` for a whole model.
 * @example
 * const model = applyOverrides({}, { exponent: 3, referenceLossDb: 40, sigmaDb: 6 });
 * rangeFromLevel({ model, rssDbm: -100 }).likeliestM; // 100
 */
export function rangeFromLevel(options: LevelRangeOptions): RangeEstimate {
  const { model, ...reading } = requireKeys("", options, ["model", "rssDbm", "modeDb", "confidence"]);
  const sigmaDb = wholeSpreadDb(model);
  return estimateRange({ ...reading, pathLoss: linkLossOf(model), sigmaDb, powerDbm: powerOf(model) });
}
