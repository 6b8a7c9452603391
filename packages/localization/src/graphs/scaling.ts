// Multidimensional scaling, and the fit of its map to the anchors: Agrawal (2012), section 5.9.
import type { Point } from "@shadowfield/core";
import { eigensystem } from "@shadowfield/linalg";
import { dot } from "@shadowfield/numerics/parts";
import { squareOf, traceOf } from "../algebra/small.js";
import { centroidOf, scatterAbout } from "../geometry.js";

/**
 * Places points so that their distances best match those given. `rows[k]` holds the distances from the point
 * `landmarks[k]` to all. With every point a landmark this is classical scaling, and with fewer that of de Silva and
 * Tenenbaum (2004).
 */
export function scaledMap(
  rows: readonly Float64Array[],
  landmarks: readonly number[],
  dimensions: number,
): Point[] {
  const count = landmarks.length;
  const means = rows.map((row) => landmarks.reduce((sum, point) => sum + row[point] ** 2, 0) / count);
  const mean = means.reduce((sum, value) => sum + value) / count;
  const { values, vectors } = eigensystem({
    size: count,
    entry: (i, j) => (means[i] + means[j] - mean - rows[i][landmarks[j]] ** 2) / 2,
  });
  const axes = Array.from({ length: dimensions }, (_, k) => {
    const value = values[count - 1 - k];
    return value > 1e-12 * values[count - 1]
      ? vectors[count - 1 - k].map((entry) => entry / Math.sqrt(value))
      : rows.map(() => 0);
  });
  return Array.from(rows[0], (_, point) => {
    const offsets = rows.map((row, k) => (means[k] - row[point] ** 2) / 2);
    return axes.map((axis) => dot(axis, offsets));
  });
}

/** The unit vector across all the given ones that lies nearest an axis. */
function across(found: readonly number[][], dimensions: number): number[] {
  const [best] = squareOf(
    dimensions,
    (i, j) => Number(i === j) - found.reduce((sum, v) => sum + v[i] * v[j], 0),
  ).sort((a, b) => dot(b, b) - dot(a, a));
  return best.map((value) => value / Math.sqrt(dot(best, best)));
}

/** The shift, turn, reflection and scale that best take the points `from` onto those `to`. */
export function similarityOnto(from: readonly Point[], to: readonly Point[]): (point: Point) => Point {
  const [source, target] = [centroidOf(from), centroidOf(to)];
  const dimensions = target.length;
  const crossed = squareOf(
    dimensions,
    (i, j) => to.reduce((sum, p, k) => sum + (p[i] - target[i]) * (from[k][j] - source[j]), 0) / to.length,
  );
  // The singular vectors of that matrix, largest first. Where the anchors leave a direction open, any will do.
  const rights = eigensystem(
    squareOf(dimensions, (i, j) => crossed.reduce((sum, row) => sum + row[i] * row[j], 0)),
  ).vectors.reverse();
  const images = rights.map((right) => crossed.map((row) => dot(row, right)));
  const lengths = images.map((image) => Math.hypot(...image));
  const lefts: number[][] = [];
  images.forEach((image, k) =>
    lefts.push(
      lengths[k] > 1e-6 * lengths[0] ? image.map((value) => value / lengths[k]) : across(lefts, dimensions),
    ),
  );
  const scale =
    lengths[0] > 0 ? lengths.reduce((sum, length) => sum + length) / traceOf(scatterAbout(source, from)) : 1;
  return (point) => {
    const parts = rights.map(
      (right) =>
        scale *
        dot(
          right,
          point.map((value, k) => value - source[k]),
        ),
    );
    return target.map((base, i) => base + lefts.reduce((sum, left, k) => sum + left[i] * parts[k], 0));
  };
}
