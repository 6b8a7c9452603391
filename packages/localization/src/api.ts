import type { Point } from "@shadowfield/core";

/** A rectangle of the plane, in metres. */
export interface Region {
  readonly minXM: number;
  readonly maxXM: number;
  readonly minYM: number;
  readonly maxYM: number;
}

/** The horizontal region that holds a position with some probability, centred on the estimate. */
export interface Ellipse {
  /** Half the long axis. */
  readonly semiMajorM: number;
  /** Half the short axis. */
  readonly semiMinorM: number;
  /** Direction of the long axis, anticlockwise from +x, in [0, 180). */
  readonly angleDeg: number;
  /** The probability that it holds the true position. */
  readonly confidence: number;
}

/**
 * A reason to distrust a position.
 *
 * - `mirror-ambiguity`: a distant position, such as the mirror image in a line of anchors, fits about as well.
 * - `on-edge`: the best fit lies on the edge of the region searched, so the truth may lie outside.
 * - `disconnected`: no chain of readings joins the node to an anchor.
 * - `weak-data`: the readings say little more than the region searched does.
 * - `singular-geometry`: some direction is not measured at all.
 * - `inconsistent`: the readings disagree by more than their noise allows.
 * - `outliers`: some readings were far from the rest, and were given little weight.
 * - `not-converged`: the search stopped at its limit of steps.
 */
export type Flag =
  | "mirror-ambiguity"
  | "on-edge"
  | "disconnected"
  | "weak-data"
  | "singular-geometry"
  | "inconsistent"
  | "outliers"
  | "not-converged";

/** One estimated position, with its uncertainty. */
export interface Fix {
  /** The estimate, or `null` where the readings give none. A flag then says why. */
  readonly positionM: Point | null;
  /** Covariance of the error, in square metres, or `null` where it is not finite or the method gives none. */
  readonly covarianceM2: readonly (readonly number[])[] | null;
  /** The 95 % ellipse of that covariance. */
  readonly ellipse: Ellipse | null;
  /** Empty where nothing is suspect. */
  readonly flags: readonly Flag[];
}
