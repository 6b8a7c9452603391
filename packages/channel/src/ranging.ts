// Zanella (2016), section IV, with the sign and the exponent of equations 15 and 16 corrected.
import { InputError, numberField, withDefault } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { normalQuantile } from "@shadowfield/numerics";
import { findCrossing } from "@shadowfield/numerics/parts";
import { type PathLoss, pathLossField, type PathLossJson } from "./path-loss.js";

/** One reading and the channel that it came through. */
export interface RangeOptions {
  readonly rssDbm: number;
  /** It must rise with distance. */
  readonly pathLoss: PathLoss | PathLossJson;
  /** The spread of all that the path loss leaves, the nugget included. */
  readonly sigmaDb: number;
  /** The transmit level. Default 0. */
  readonly powerDbm?: number;
  /** The likeliest value of the shadowing, if that is not 0, as under Weibull's law. */
  readonly modeDb?: number;
  /** Of the interval. Default 0.95. */
  readonly confidence?: number;
}

/** Three estimates of a distance. With several slopes, all but the first and the interval take the slope at that distance. */
export interface RangeEstimate {
  /** The maximum likelihood. The true distance is as often above it as below. */
  readonly likeliestM: number;
  /** Its mean over many readings is the true distance. */
  readonly unbiasedM: number;
  /** With the least mean squared error. */
  readonly leastErrorM: number;
  /** The near end of the interval. */
  readonly lowM: number;
  /** Its far end. */
  readonly highM: number;
  /** Each one's mean squared error, over the squared distance. */
  readonly relativeMse: {
    readonly likeliest: number;
    readonly unbiased: number;
    readonly leastError: number;
  };
  /** The mean and spread of (distance − `likeliestM`) / distance. */
  readonly relativeError: { readonly mean: number; readonly sd: number };
  /** True if no distance gives so strong a reading. The estimates are then where the loss starts to rise. */
  readonly isTooStrong: boolean;
}

const [NEAREST, FARTHEST] = [Math.log(1e-9), Math.log(1e12)];

/**
 * The distance that one reading implies, by three estimators and with an interval. Zanella (2016), section IV.
 * @example
 * estimateRange({ rssDbm: -45, pathLoss: { kind: "log-distance", exponent: 2, referenceLossDb: 20 }, sigmaDb: 4 }).likeliestM; // 17.78
 */
export function estimateRange(options: RangeOptions): RangeEstimate {
  const { rssDbm, pathLoss, sigmaDb, powerDbm, modeDb, confidence } = objectField({
    rssDbm: numberField(),
    pathLoss: pathLossField,
    sigmaDb: numberField({ min: 0 }),
    powerDbm: withDefault(numberField(), 0),
    modeDb: withDefault(numberField(), 0),
    confidence: withDefault(numberField({ above: 0, below: 1 }), 0.95),
  }).read(options, "");
  const lossAt = (logDistance: number) => pathLoss.lossDb(Math.exp(logDistance));
  const leastDb = lossAt(NEAREST);
  const logDistanceAt = (lossDb: number) =>
    findCrossing((at) => lossAt(at) - Math.max(lossDb, leastDb + 1e-11), NEAREST, FARTHEST);
  const lossDb = powerDbm - rssDbm + modeDb;
  const center = logDistanceAt(lossDb);
  const slope = (lossAt(center + 1e-3) - lossAt(center)) / 1e-3;
  if (!(slope > 1e-3) || center === FARTHEST)
    throw new InputError(
      `The path loss does not rise to ${lossDb} dB, so the reading gives no distance. Check its exponent.`,
    );
  const variance = (sigmaDb / slope) ** 2;
  const likeliestM = Math.exp(center);
  const [lowM, highM] = [-1, 1].map((side) =>
    Math.exp(logDistanceAt(lossDb + side * sigmaDb * normalQuantile((1 + confidence) / 2))),
  );
  return {
    likeliestM,
    unbiasedM: likeliestM * Math.exp(-variance / 2),
    leastErrorM: likeliestM * Math.exp(-1.5 * variance),
    lowM,
    highM,
    relativeMse: {
      likeliest: Math.expm1(2 * variance) - 2 * Math.expm1(variance / 2),
      unbiased: Math.expm1(variance),
      leastError: -Math.expm1(-variance),
    },
    relativeError: {
      mean: -Math.expm1(variance / 2),
      sd: Math.sqrt(Math.expm1(variance) * Math.exp(variance)),
    },
    isTooStrong: lossDb < leastDb,
  };
}
