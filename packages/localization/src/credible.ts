import type { Point } from "@shadowfield/core";
import { eigensystem } from "@shadowfield/linalg";
import { inverseOf, leadingBlock, type Matrix, scaled, squareOf, traceOf } from "./algebra/small.js";
import { centroidOf, scatterAbout } from "./geometry.js";

/** χ² at 95 % with two degrees of freedom: the squared radius of an ellipse, in spreads. */
export const RADIUS_SQUARED = -2 * Math.log(0.05);

/** The points' scatter about `center`, scaled so that its 95 % ellipse holds 95 % of their weight. */
export function credibleCovariance(
  center: Point,
  points: readonly Point[],
  weights = points.map(() => 1),
): Matrix {
  const scatter = scatterAbout(center, points, weights);
  const precision = inverseOf(leadingBlock(scatter, 2));
  if (!precision) return scatter;
  const [[xx, xy], [, yy]] = precision;
  const squares = points.map(([x, y]) => {
    const [dx, dy] = [x - center[0], y - center[1]];
    return xx * dx * dx + 2 * xy * dx * dy + yy * dy * dy;
  });
  let outside = 0.05 * weights.reduce((sum, weight) => sum + weight, 0);
  const rim = [...squares.keys()]
    .sort((a, b) => squares[b] - squares[a])
    .find((i) => (outside -= weights[i]) < 0);
  return scaled(scatter, squares[rim ?? 0] / RADIUS_SQUARED);
}

/** What a spread estimated from so few residuals does to the 95 % ellipse's area: F in place of χ². */
export const wideningFor = (freedom: number) =>
  (freedom * Math.expm1(RADIUS_SQUARED / freedom)) / RADIUS_SQUARED;

/** The point with the least mean distance to weighted points (Weiszfeld 1937). Unlike their mean, it sides with the larger of two clusters. */
export function medianOf(points: readonly Point[], weights: readonly number[]): Point {
  let [xM, yM] = centroidOf(points, weights);
  // Softened at first, so that no single point captures it on its way.
  const softM2 = 1e-3 * traceOf(scatterAbout([xM, yM], points, weights));
  for (let step = 0; step < 20 && softM2 > 0; step++) {
    let [total, east, north] = [0, 0, 0];
    for (let i = 0; i < points.length; i++) {
      const dx = points[i][0] - xM;
      const dy = points[i][1] - yM;
      const pull = weights[i] / Math.sqrt(dx * dx + dy * dy + softM2 * 0.5 ** step);
      total += pull;
      east += pull * dx;
      north += pull * dy;
    }
    [xM, yM] = [xM + east / total, yM + north / total];
  }
  return [xM, yM];
}

/** The first matrix, raised in every direction in which the second is larger. */
export function atLeast(covariance: Matrix, floor: Matrix): Matrix {
  if (!(traceOf(floor) > 0)) return covariance;
  const { values, vectors } = eigensystem(squareOf(floor.length, (i, j) => floor[i][j] - covariance[i][j]));
  return squareOf(floor.length, (i, j) =>
    vectors.reduce((sum, v, k) => sum + Math.max(0, values[k]) * (v[i] * v[j]), covariance[i][j]),
  );
}
