import type { Random } from "@shadowfield/core";

/** Where the interferers of one trial are. The receiver is at the origin. */
export interface LayoutSample {
  readonly xM: ArrayLike<number>;
  readonly yM: ArrayLike<number>;
  /** Each one's transmit level, in place of the level of the scenario's `power`. */
  readonly powersDbm?: ArrayLike<number> | null;
  /** Each one's median loss to the receiver, in place of the scenario's `pathLoss`. */
  readonly lossesDb?: ArrayLike<number> | null;
  /** Each one's correlated spread, in place of the scenario's `sigma`. */
  readonly sigmasDb?: ArrayLike<number> | null;
  /** Each one's probability of transmitting, from 0 to 1. It multiplies the scenario's `activity`. */
  readonly activities?: ArrayLike<number> | null;
}

/** Bounds that hold every position a layout can give. */
export interface Extent {
  readonly minRadiusM: number;
  readonly maxRadiusM: number;
  /** Where the occupied sector starts, counter-clockwise from the x axis. Default 0°. */
  readonly fromDeg?: number;
  /** Its width. Default 360°. */
  readonly spanDeg?: number;
}

/** What a layout does. */
export interface LayoutBehaviour {
  /** Draws the positions of one trial, with no randomness but that of `random`. */
  sample(count: number, random: Random): LayoutSample;
  /** Bounds on every position that `sample` can give. */
  readonly extent: Extent;
}

/** How interferers are placed around the receiver. */
export interface Layout extends LayoutBehaviour {
  readonly kind: string;
}

/** A range of bearings in degrees, with `to` above `from`. */
export type Arc = readonly [from: number, to: number];

/** The density of independent positions, in the polar form that the moment integrals need. */
export interface Region {
  /** Rising radii from the least to the greatest, between which the arcs change smoothly. */
  readonly edgesM: readonly number[];
  /** The parts of the circle of this radius where the density is positive. */
  arcsAt(radiusM: number): Arc[];
  /** The density up to a constant factor. Absent if it is uniform. */
  readonly densityAt?: (xM: number, yM: number) => number;
}

/** A layout whose positions are independent draws from a known density. */
export interface RegionBehaviour extends LayoutBehaviour {
  readonly region: Region;
}
