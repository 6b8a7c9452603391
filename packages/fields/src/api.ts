import type { Point, Seed } from "@shadowfield/core";
import type { CorrelationInput } from "@shadowfield/correlation";
import type { WithModel } from "@shadowfield/model";

/** A list of points, or all their coordinates in one array, a point after another. */
export type Points = readonly Point[] | Float64Array;

/** Shadowing as a function of position. A value depends on the seed and the position alone, to the last bit. */
export interface ShadowField {
  readonly seed: Seed;
  readonly dimensions: 2 | 3;
  /** The gain in dB. In space, a point without a height is at 0. */
  at(pointM: Point): number;
  /** The same for many points, and faster. */
  sample(pointsM: Points): Float64Array;
  /** The exact covariance over seeds of the values at two points, in dB², with every approximation of the method in it. */
  covariance(firstM: Point, secondM: Point): number;
  readonly warnings: readonly string[];
}

/** What every generator of shadowing over space takes. */
export interface ShadowingOptions {
  /** A model of distance, anisotropic or not. */
  readonly correlation: CorrelationInput;
  /** The spread of the correlated part. */
  readonly sigmaDb: number;
  /** The spread of a part that is independent between any two positions. Default 0. */
  readonly nuggetDb?: number;
  /** Default: a fresh one, which the result reports. */
  readonly seed?: Seed;
  /** Replaces an infeasible model by its feasible neighbour, with a warning. It is otherwise refused. */
  readonly repair?: "neighbour";
}

/** A generator's options with a whole `model`. Its nugget is left out, unless `withNugget` is true. */
export type FromModel<Options> = WithModel<Options> & { readonly withNugget?: boolean };

/** How values are read between the points of a lattice: the nearest one, the corners of the cell, or 8 along each axis. */
export type Interpolation = "nearest" | "linear" | "sinc";

/** A sum of sinusoids. It has the model's covariance exactly, and costs the same anywhere. */
export interface SinusoidMethod {
  /** The default method. */
  readonly method?: "sinusoids";
  /** How many. Default 512. Values are bounded by σ√(2N), and their excess kurtosis is about −1.7/N. */
  readonly sinusoids?: number;
  /** `stratified`, the default, makes one seed's correlation about three times closer to the model than `random`. */
  readonly frequencies?: "stratified" | "random";
}

/** Hashed white noise through Mendo's filter. It is exactly Gaussian, and independent beyond the filter's width. */
export interface FilteredMethod {
  /** Chooses this method. */
  readonly method: "filtered";
  /** The lattice's step. Default: a quarter of the decorrelation distance, or half of it in space. */
  readonly stepM?: number;
  /** The filter's width in steps; odd. Default: the least that brings the correlation within 0.005 of the model. */
  readonly taps?: number;
  /** `sampled`, the default, takes the spectrum of the infinite lattice; `truncated`, that of the filter's window. */
  readonly spectrum?: "sampled" | "truncated";
  /** Default `"linear"`. */
  readonly interpolation?: Interpolation;
  /** Scales every value to the exact variance, which interpolation would lower. Default true. */
  readonly keepVariance?: boolean;
  /** Cells along a side of the tiles that are cached. It changes no value. Default 32, or 12 in space. */
  readonly tileCells?: number;
}

/** How a field is made. */
export type FieldMethod = SinusoidMethod | FilteredMethod;

/** An unbounded field, in the plane unless `dimensions` is 3. The options of a {@link FieldMethod} go beside these. */
export type FieldOptions = ShadowingOptions & FieldMethod & { readonly dimensions?: 2 | 3 };
