import type { Fading, FadingJson } from "@shadowfield/channel";
import type { LongRunOptions, Seed } from "@shadowfield/core";
import type { CorrelationInput } from "@shadowfield/correlation";
import type { SumDistribution } from "@shadowfield/lognormal-sum";
import type { WithModel } from "@shadowfield/model";

/**
 * One channel in a grid of hexagonal cells, each with one user placed uniformly. Without power control, levels are
 * relative to the median one from a cell radius away; with it, to the level that it aims at.
 */
export interface CellularScenario {
  /** Default `"downlink"`. */
  readonly link?: "downlink" | "uplink";
  /** Rings of cells around the one studied. Default 3. */
  readonly rings?: number;
  /** The size of a cluster: 1, 3, 4, 7, 9, 12, … Only cells on the same channel interfere. Default 1. */
  readonly reuse?: number;
  /** The interfering cells instead, each as steps [i, j] along the grid's axes at 0° and 60°. */
  readonly cells?: readonly (readonly [number, number])[] | null;
  /** Of the path loss. */
  readonly exponent: number;
  /** The spread of the shadowing on each path. */
  readonly sigmaDb: number;
  /** The probability that a cell uses the channel. Default 1. */
  readonly activity?: number;
  /** Default: none. */
  readonly fading?: Fading | FadingJson | null;
  /** Each link makes up for its own path loss and shadowing. Default false. */
  readonly powerControl?: boolean;
  /** The spread of its error. Default 1. */
  readonly controlErrorDb?: number;
  /** From a site to a corner of its cell. It matters to `correlation` and `userM` alone. Default 500. */
  readonly cellRadiusM?: number;
  /** Fixes the user of the cell studied, about its site. The nearest site is at 0°, and a corner at 30°. */
  readonly userM?: readonly [number, number] | null;
  /** Between paths that share an end. The simulation alone takes it. Default: none. */
  readonly correlation?: CorrelationInput | null;
  /** `best` serves a user from the site of least loss among the 19 nearest. The simulation alone takes it. Default `"nearest"`. */
  readonly association?: "nearest" | "best";
}

/** A cellular scenario whose channel is a whole `model`, of one slope. Each part that it knows replaces the scenario's own. */
export type ModelCellularScenario = WithModel<CellularScenario, "exponent" | "sigmaDb">;

/** A fit to the interference, which is zero unless some cell is active. */
export interface BernoulliFit {
  /** Of the level, given that some cell is active. */
  readonly active: SumDistribution;
  /** The probability that the ratio of signal to interference is below this, for a lognormal signal that is independent of it. */
  outage(thresholdDb: number): number;
}

/** The closed forms of Szyszkowicz (2007), chapter 4. They assume independent shadowing and the nearest site. */
export interface CellularAnalysis {
  /** How many cells share the channel with the one studied. */
  readonly interferers: number;
  /** The probability that some cell is active. */
  readonly anyActive: number;
  /** E[I] and E[I²], in linear units. */
  readonly moments: readonly [mean: number, meanSquare: number];
  /** Matches both moments. It is the better fit where few cells are active. */
  readonly bernoulliLognormal: BernoulliFit;
  /** Matches the mean and the slopes of both ends. It is the better fit where most are; `null` where under one is, on average. */
  readonly bernoulliPowerLognormal: BernoulliFit | null;
}

/** Variants that the thesis tabulates. */
export interface CellularAnalysisOptions {
  /** Its short forms: no cross moments, and a power of activity × interferers. Default false. */
  readonly shortForm?: boolean;
  /** Its hexagon, which is turned by 30° and so does not tile. Default false. */
  readonly turned?: boolean;
}

/** How to simulate. */
export interface CellularOptions extends LongRunOptions {
  /** Default: as many as take a few seconds, up to 200000. */
  readonly trials?: number;
  /** Default: a fresh one, which the result reports. */
  readonly seed?: Seed;
}

/** A level in dB with its 95 % interval. An end that the trials cannot bound is infinite. */
export interface LevelEstimate {
  /** The probability of staying at or below `db`. */
  readonly p: number;
  readonly db: number;
  readonly lowDb: number;
  readonly highDb: number;
}

/** What the trials say. Each has at least one active cell, and the results allow for the rest. */
export interface CellularSimulation {
  readonly seed: Seed;
  readonly trials: number;
  /** The probability that there is any interference. */
  readonly anyActive: number;
  /** A quantile of the interference, given that some cell is active. */
  interference(p: number): LevelEstimate;
  /** A quantile of the ratio of signal to interference. It is `Infinity` from p = `anyActive` on. */
  sir(p: number): LevelEstimate;
  /** The probability that the ratio is below this, with its 95 % interval. */
  outage(thresholdDb: number): { readonly probability: number; readonly low: number; readonly high: number };
  readonly warnings: readonly string[];
}
