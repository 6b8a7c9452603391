import type { LongRunOptions, Point } from "@shadowfield/core";
import type { Fix, Region } from "../api.js";
import type { SensorOptions } from "../bounds/api.js";
import type { RssChannel } from "../channel.js";

/**
 * How to locate an emitter. All but `auto` are from Taylor (2013), and all but `auto` and the first two centroids need
 * the path loss.
 *
 * | Method | What it is |
 * |---|---|
 * | `auto` | The median of the posterior, over any unknown power, exponent, spread, correlation and outliers |
 * | `nlsr` | Least squares on the readings, weighted if the sensors' spreads differ |
 * | `nlsd` | Least squares on their differences, which has the same minimum |
 * | `nlswd` | The same, each difference weighted by 1 / (1 − ρ), or by its variance if the spreads differ |
 * | `nlsad` | The same, weighted by ρ |
 * | `mler` | The maximum likelihood under correlation, from readings or from their differences alike |
 * | `range-ls` | Least squares on the ranges |
 * | `min-max` | The centre of the overlap of a square around each sensor; it needs the power |
 * | `centroid` | The mean of the sensors' positions |
 * | `threshold-centroid` | The same, with half the weight for those at or below `thresholdDbm` |
 * | `range-centroid` | The same, weighted by 1 / range |
 */
export type EmitterMethod =
  | "auto"
  | "nlsr"
  | "nlsd"
  | "nlswd"
  | "nlsad"
  | "mler"
  | "range-ls"
  | "min-max"
  | "centroid"
  | "threshold-centroid"
  | "range-centroid";

/** Sensors, and what is known beside their readings. */
export interface EmitterSetup extends SensorOptions {
  /** Each sensor's name, by which its gain is found among the channel's `transmitters`. */
  readonly sensorIds?: readonly string[] | null;
  /** Each sensor's gain, which is taken off its reading. Default: the level of the channel's transmitter of that name or place. */
  readonly gainsDb?: readonly number[] | null;
  /** The emitter's power counts as known only if `powerDbm` is given. A spread without a correlation means independence. */
  readonly channel?: RssChannel;
  /** Where the emitter can be. Default: the sensors' bounding box, widened on each side by its diagonal. */
  readonly region?: Region | null;
  /** Default `"auto"`. */
  readonly method?: EmitterMethod;
  /** For `threshold-centroid`. Default: the median reading. */
  readonly thresholdDbm?: number | null;
}

/** One emission, as sensors read it. */
export interface EmitterOptions extends EmitterSetup {
  /** One for each sensor; `null` where it has none. */
  readonly rssDbm: readonly (number | null)[];
}

/** Where an emitter is, and what was learned on the way. What a method does not estimate is `null`. */
export interface EmitterFix extends Fix {
  /** The other position that fits, with the flag `mirror-ambiguity`. */
  readonly alternativeM: Point | null;
  /** The emitter's level, as {@link RssChannel} means it. */
  readonly powerDbm: number | null;
  /** The path loss exponent, given or estimated. */
  readonly exponent: number | null;
  /** The spread of a reading, given or estimated; `null` from too few readings. */
  readonly sigmaDb: number | null;
  /** The indices of the sensors that were set aside. */
  readonly outliers: readonly number[];
  /** The method's own cost at the estimate. For `auto` it is −2 ln of the likelihood. */
  readonly cost: number | null;
  /** False if a search stopped at its limit of steps. */
  readonly converged: boolean;
}

/** Many emissions, from any positions and at any powers, as the same sensors read them. */
export interface EmittersOptions extends EmitterSetup, LongRunOptions {
  /** A row for each emission, with a reading or `null` for each sensor. */
  readonly rssDbm: readonly (readonly (number | null)[])[];
}

/** The positions of many emissions, and the calibration that they share. */
export interface EmitterFixes {
  /** One for each row of readings. */
  readonly fixes: readonly EmitterFix[];
  /** Each sensor's gain, given or estimated, or `null` if none was used. */
  readonly gainsDb: readonly number[] | null;
}
