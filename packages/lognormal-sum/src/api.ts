import type { LongRunOptions, Seed } from "@shadowfield/core";
import type { MatrixInput } from "@shadowfield/linalg";

/** Powers whose levels in dB are jointly normal. */
export interface Terms {
  /** For all terms, or for each. */
  readonly meanDb: number | ArrayLike<number>;
  /** For all terms, or for each. A term with 0 is a constant. */
  readonly sigmaDb: number | ArrayLike<number>;
  /** Up to a million. Default: the length of the lists, or 1. */
  readonly count?: number;
  /** Of the levels in dB: between any two terms, or a matrix. Default 0. */
  readonly correlation?: number | MatrixInput;
}

/** The distribution of a sum of powers, in dB. */
export interface SumDistribution {
  /** The name of the method that gave it. */
  readonly method: string;
  /** What the method fitted, by name. */
  readonly parameters: Readonly<Record<string, number>>;
  /** P(sum ≤ level). */
  cdf(levelDb: number): number;
  /** P(sum > level), accurate also where it is tiny. */
  ccdf(levelDb: number): number;
  /** The density of the level, per dB. */
  pdf(levelDb: number): number;
  /** The level with this cdf. It refuses a probability that the method cannot reach. */
  quantile(p: number): number;
  /** The level with this ccdf. */
  upperQuantile(p: number): number;
  readonly warnings: readonly string[];
}

/** A distribution that tends to the true one, and knows how far it may be from it. */
export interface ComputedSum extends SumDistribution {
  /** Of the quantile at this cdf: an estimate of the numerical error, or one standard error if the method samples. */
  errorDb(p: number): number;
}

/** What every method that samples takes. */
export interface SamplingOptions extends LongRunOptions {
  /** Default 0, so that the same terms always give the same answer. */
  readonly seed?: Seed;
  /** Default: 20000; for plain sampling 200000; for `lognormalSum` as many as its accuracy needs. */
  readonly samples?: number;
}

/** A probability with its standard error. */
export interface RareProbability {
  /** The estimate. */
  readonly probability: number;
  /** That of the estimate, not relative to it. */
  readonly standardError: number;
}

/** An estimator for one end. Every call samples again, from the same random numbers. */
export interface RareEventEstimator extends ComputedSum {
  /** The cdf for an estimator of the head, and the ccdf for one of the tail. */
  estimate(levelDb: number): RareProbability;
}

/** What the fits to the true distribution take. */
export interface TruthOption {
  /** Default: that of `lognormalSum`. */
  readonly truth?: SumDistribution;
}
