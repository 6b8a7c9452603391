import type { Point } from "@shadowfield/core";

/** In space if both have a height, and otherwise in the plane. */
export const squareBetween = (a: Point, b: Point) =>
  (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a.length > 2 && b.length > 2 ? (a[2] - b[2]) ** 2 : 0);

/** The least and the greatest of each coordinate. */
export const boundsOf = (points: readonly Point[]) =>
  [0, 1, 2].map((axis) =>
    points.reduce(
      ([low, high], point) => [Math.min(low, point[axis] ?? 0), Math.max(high, point[axis] ?? 0)],
      [Infinity, -Infinity],
    ),
  );
