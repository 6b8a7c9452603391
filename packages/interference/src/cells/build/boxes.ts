import { NEPERS_PER_DB, toRadians } from "@shadowfield/core";
import { comparePaths, type CorrelationModel, type Path } from "@shadowfield/correlation";
import type { Nodes } from "./nodes.js";

/** The coordinates along which cells are cut: ln r, bearing in degrees, and the deviation of the shadowing. */
export const AXES = ["logRadii", "bearingsDeg", "sds"] as const;

/** A cell as the box that has its nodes' weighted means and variances. */
export interface Box {
  readonly nodes: Int32Array;
  /** The sum of their weights. */
  readonly share: number;
  /** By axis. */
  readonly centre: readonly number[];
  readonly spreads: readonly number[];
  /** The chance that two weighted picks are the same node. */
  readonly concentration: number;
}

export function boxOf(all: Nodes, weights: Float64Array, nodes: Int32Array): Box {
  const { logRadii, bearingsDeg, sds } = all;
  // Sums about the first node keep the variance of identical coordinates exactly 0.
  const origin = [logRadii[nodes[0]], bearingsDeg[nodes[0]], sds[nodes[0]]];
  const [x0, y0, z0] = origin;
  let share = 0, squares = 0, x = 0, y = 0, z = 0, xx = 0, yy = 0, zz = 0; // prettier-ignore
  for (let k = 0; k < nodes.length; k++) {
    const i = nodes[k];
    const weight = weights[i] + 1e-100;
    const dx = logRadii[i] - x0;
    const dy = bearingsDeg[i] - y0;
    const dz = sds[i] - z0;
    share += weight;
    squares += weight * weight;
    x += weight * dx;
    y += weight * dy;
    z += weight * dz;
    xx += weight * dx * dx;
    yy += weight * dy * dy;
    zz += weight * dz * dz;
  }
  const means = [x / share, y / share, z / share];
  return {
    nodes,
    share,
    centre: means.map((mean, axis) => origin[axis] + mean),
    spreads: [xx, yy, zz].map((sum, axis) => Math.sqrt(Math.max(0, sum / share - means[axis] ** 2))),
    concentration: squares / share ** 2,
  };
}

export function pathAt(logRadius: number, bearingDeg: number): Path {
  const lengthM = Math.exp(logRadius);
  const bearingRad = toRadians(bearingDeg);
  return {
    xM: lengthM * Math.cos(bearingRad),
    yM: lengthM * Math.sin(bearingRad),
    zM: 0,
    lengthM,
    lengthDb: logRadius / NEPERS_PER_DB,
    bearingDeg: bearingDeg - 360 * Math.round(bearingDeg / 360),
  };
}

export type Correlate = (first: Path, second: Path) => number;

export const correlateBy =
  (model: CorrelationModel): Correlate =>
  (first, second) =>
    model.between(comparePaths(first, second));

/** The path `step` from the centre of a box, along ln r or the bearing. */
export const pathFrom = ({ centre }: Box, axis: number, step: number) =>
  pathAt(centre[0] + (axis === 0 ? step : 0), centre[1] + (axis === 1 ? step : 0));

/**
 * The step along an axis over which the covariance of two powers falls by half, to within a factor of √2, or
 * `Infinity` if it does not within `reach`.
 */
export function coherentStep(box: Box, axis: number, reach: number, correlate: Correlate): number {
  const here = pathFrom(box, axis, 0);
  const excessAt = (step: number) =>
    Math.expm1(box.centre[2] ** 2 * correlate(here, pathFrom(box, axis, step)));
  const half = excessAt(0) / 2;
  let step = axis === 1 ? Math.min(180, reach) : reach;
  if (!(excessAt(step) < half)) return Infinity;
  while (step > 1e-7 * reach && excessAt(step / 2) < half) step /= 2;
  return step / Math.SQRT2;
}
