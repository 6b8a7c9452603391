import type { Seed } from "@shadowfield/core";
import type { CellsReport } from "../cells/report.js";
import type { Reuse } from "../engine/job.js";
import type { InterferenceMoments } from "../moments/moments.js";
import type { InterferenceShares } from "../shares/api.js";
import type { InterferenceMethod, Matching } from "./options.js";

/** The version of the result's JSON. */
export const RESULT_FORMAT_VERSION = 1;

/**
 * A level that the interference stays at or below with probability `p`, and its 95 % interval. Zero power is
 * `-Infinity`, and an end that the trials cannot bound is infinite; JSON has `null` for both.
 */
export interface InterferenceQuantile {
  /** The probability of staying at or below `dbm`. */
  readonly p: number;
  readonly dbm: number;
  /** The low end of the level's 95 % interval. */
  readonly lowDbm: number;
  /** Its high end. */
  readonly highDbm: number;
  /** How many independent trials would give this interval. Present under reuse and importance sampling. */
  readonly effectiveTrials?: number;
  /** Present if the trials do not reach this level. `dbm` then means little, and only one end of the interval is a bound. */
  readonly resolved?: false;
}

/** The probability that the interference is above a threshold, and its 95 % interval. */
export interface Exceedance {
  readonly thresholdDbm: number;
  /** That the interference is above the threshold. */
  readonly probability: number;
  /** The low end of the probability's 95 % interval. */
  readonly low: number;
  /** Its high end. */
  readonly high: number;
  /** Present if too few trials fell on one side of the threshold. Only one end of the interval is then a bound. */
  readonly resolved?: false;
}

/** What is known of a distribution of interference. */
export interface InterferenceDistribution {
  /** The number of trials behind it; 0 if it was computed without any. */
  readonly trials: number;
  /** One for each probability that was asked for. */
  readonly quantiles: readonly InterferenceQuantile[];
  /** One for each threshold that was asked for. */
  readonly exceedances: readonly Exceedance[];
  /** Any other quantile, from the same trials. */
  quantileAt(p: number): InterferenceQuantile;
  /** Any other exceedance probability, from the same trials. */
  exceedanceAt(thresholdDbm: number): Exceedance;
}

/** The interference that the same scenario would give if shadowing were independent. Its mean is the same. */
export interface IndependentAnswer extends InterferenceDistribution {
  /** A convolution's intervals are its numerical error. */
  readonly method: "convolution" | "simulation";
}

/** The polar grid that a run used. */
export interface GridReport {
  /** The angular width simulated. It differs from the model's only if a `resolution` had to round it. */
  readonly widthDeg: number;
  /** The radial width simulated. */
  readonly widthDb: number;
  /** How many cells it has in angle. */
  readonly angularCells: number;
  /** How many it has in distance. */
  readonly radialCells: number;
}

/** The map `offsetMw` + `scale` × I that was applied to the simulated interference I. */
export interface ExtrapolationReport {
  /** The number of interferers simulated; `null` for the large-N limit. */
  readonly fromInterferers: number | null;
  /** The moments that the map makes exact. */
  readonly matching: Matching;
  /** A ratio of powers, not in dB. */
  readonly scale: number;
  readonly offsetMw: number;
}

/** The large-cluster lognormal, and the figures that say whether it applies. */
export interface LognormalReport {
  readonly medianDbm: number;
  readonly sigmaDb: number;
  /** The mean correlation of two interferers; it should be at least 0.25. */
  readonly meanCorrelation: number;
  /** The farthest distance over the nearest; it should not be much above 4. */
  readonly distanceRatio: number;
  /** The angle that the layout spans; it should not be much above 60°. */
  readonly spanDeg: number;
}

/** The distribution of the interference at the receiver. */
export interface InterferenceResult extends InterferenceDistribution {
  readonly formatVersion: number;
  readonly seed: Seed;
  /** The method that ran; never `"auto"`. */
  readonly method: Exclude<InterferenceMethod, "auto">;
  /** Why it ran, in words. */
  readonly methodReason: string;
  /** Their number, or its mean for a Poisson count. */
  readonly interferers: number;
  /** The exact mean of the linear power, not that of the trials. */
  readonly meanDbm: number;
  /** The exact mean and variance, and the integrals behind them. */
  readonly moments: InterferenceMoments;
  /** A bound on the method's bias, as a share of any interval's half-width: 0 if it is exact, `null` if it is unknown. */
  readonly biasBound: number | null;
  /** How many trials shared each draw. */
  readonly reuse: Reuse;
  /** For the methods that use a polar grid. */
  readonly grid?: GridReport;
  /** For the method `cells`. */
  readonly cells?: CellsReport;
  /** Present if the trials were drawn by importance sampling, and weighted. */
  readonly importanceSampling?: true;
  /** For `field` with a model of distance: on how many neighbours each interferer was conditioned. */
  readonly neighbours?: number;
  /** If the result was scaled from another number of interferers, or from the limit. */
  readonly extrapolation?: ExtrapolationReport;
  /** For the method `lognormal`. */
  readonly lognormal?: LognormalReport;
  /** The same answer if shadowing were independent. */
  readonly independent?: IndependentAnswer;
  /** Who causes the interference, for a built-in layout, unless the option `shares` is false. It is worked out when first read. */
  readonly shares?: InterferenceShares;
  /** Each trial's interference in order, with `keepSamples`. */
  readonly samplesDbm?: Float64Array;
  /** True if the signal aborted the run. The result then holds the trials so far. */
  readonly interrupted: boolean;
  readonly warnings: readonly string[];
}
