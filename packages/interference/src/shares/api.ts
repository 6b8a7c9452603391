/** The part of the interference that comes from one device or one area. The shares of all of them add up to 1. */
export interface Share {
  /** Its share of the mean power. */
  readonly ofMean: number;
  /** Its average share of the power in the trials that reach the level; `null` if there is no such level. */
  readonly ofLevel: number | null;
  /** The standard error of `ofLevel`. */
  readonly ofLevelError: number | null;
}

/** The share of one of the fixed positions. */
export interface DeviceShare extends Share {
  /** Its name in the layout's `ids`, or else its number, counted from 1. */
  readonly id: string;
}

/** The share of the interferers between two distances and two bearings, counter-clockwise from the x axis. */
export interface AreaShare extends Share {
  readonly minRadiusM: number;
  readonly maxRadiusM: number;
  /** The bearing at which the area starts. */
  readonly fromDeg: number;
  /** The bearing at which it ends. */
  readonly toDeg: number;
}

/** Who causes the interference. */
export interface InterferenceShares {
  /** The highest quantile or threshold asked for that the run resolved; `null` if there is none. */
  readonly levelDbm: number | null;
  /** For fixed positions, in the layout's order. */
  readonly devices?: readonly DeviceShare[];
  /** By distance, from the receiver outward. */
  readonly rings: readonly AreaShare[];
  /** By bearing. */
  readonly sectors: readonly AreaShare[];
  /** Each sector of each ring that can hold an interferer. */
  readonly areas: readonly AreaShare[];
}
