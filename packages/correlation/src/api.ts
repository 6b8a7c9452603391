/** Whether points lie on a line, in a plane or in space. A model can be feasible in one and not in the next. */
export type Dimensions = 1 | 2 | 3;

/** A path from the shared end to a point. Its length and bearing are those seen from above. */
export interface Path {
  readonly xM: number;
  readonly yM: number;
  readonly zM: number;
  readonly lengthM: number;
  /** 10 log10 of `lengthM`. */
  readonly lengthDb: number;
  /** Counter-clockwise from the x axis. */
  readonly bearingDeg: number;
}

/** Two paths that share one end, and how they differ. */
export interface PathPair {
  /** Distance between the far ends. */
  readonly distanceM: number;
  /** Angle between the paths, from 0° to 180°. */
  readonly angleDeg: number;
  /** 10 log10 of the longer path's length over the shorter one's. */
  readonly ratioDb: number;
  /** One of the paths. */
  readonly first: Path;
  /** The other. */
  readonly second: Path;
}

/** A model of the correlation between the shadowing on two paths that share one end. */
export interface CorrelationModel {
  readonly kind: string;
  /** The correlation of the shadowing, in dB, on two distinct paths. It may be below 1 where they coincide. */
  between(pair: PathPair): number;
  /** Angles and ratios at which the formula bends or jumps. Integrals are split there. */
  readonly edges?: { readonly anglesDeg?: readonly number[]; readonly ratiosDb?: readonly number[] };
}

/** A model that depends on the distance between the far ends alone. */
export interface DistanceModel extends CorrelationModel {
  /** The correlation of two distinct points that far apart. */
  at(distanceM: number): number;
}

/** A model as JSON: its kind and parameters. */
export interface ModelDescription {
  readonly kind: string;
  readonly [parameter: string]: unknown;
}

/** A model, the JSON of a built-in one, or your own: a function of a pair of paths, or an object with one of distance. */
export type CorrelationInput =
  | CorrelationModel
  | ModelDescription
  | ((pair: PathPair) => number)
  | { readonly kind?: string; at(distanceM: number): number };

/**
 * What a model's value depends on.
 * - `distance`, or `offset` if the direction from one far end to the other matters too.
 * - `angle`, or `angle-ratio` if the ratio of the lengths matters too.
 * - `paths`: anything that stays the same when the layout turns about the shared end.
 * - `positions`: anything at all.
 */
export type Dependence = "nothing" | "distance" | "offset" | "angle" | "angle-ratio" | "paths" | "positions";
