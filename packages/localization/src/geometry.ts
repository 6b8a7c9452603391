import { type Field, InputError, listField, numberField, type Point } from "@shadowfield/core";
import { fieldError, objectField } from "@shadowfield/core/parts";
import { eigensystem } from "@shadowfield/linalg";
import type { Region } from "./api.js";

const coordinate = numberField({ min: -1e9, max: 1e9 });

export const positionField: Field<Point> = listField(coordinate, { min: 2, max: 3 });

const corners = objectField<Region>({
  minXM: coordinate,
  maxXM: coordinate,
  minYM: coordinate,
  maxYM: coordinate,
});

export const regionField: Field<Region> = {
  schema: corners.schema,
  read(value, path) {
    const region = corners.read(value, path);
    if (region.minXM < region.maxXM && region.minYM < region.maxYM) return region;
    throw fieldError(path, `is empty: each minimum must lie below its maximum.`);
  },
};

/** 2 or 3, which all the positions must agree on. */
export function dimensionsOf(positions: readonly Point[], what: string): number {
  const dimensions = positions[0].length;
  if (positions.every(({ length }) => length === dimensions)) return dimensions;
  throw new InputError(`Some of ${what} have a height and some have none. Give one to all or to none.`);
}

export const distanceBetween = (first: Point, second: Point) =>
  Math.sqrt(first.reduce((sum, value, k) => sum + (value - second[k]) ** 2, 0));

export function centroidOf(
  points: readonly Point[],
  weights: readonly number[] = points.map(() => 1),
): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  // About the first point, so that projected coordinates cost no digits.
  return points[0].map(
    (base, k) => base + points.reduce((sum, point, i) => sum + weights[i] * (point[k] - base), 0) / total,
  );
}

/** The weighted mean of the squared offsets from `center`. */
export function scatterAbout(
  center: Point,
  points: readonly Point[],
  weights: readonly number[] = points.map(() => 1),
): number[][] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return center.map((a, j) =>
    center.map(
      (b, k) => points.reduce((sum, p, i) => sum + weights[i] * ((p[j] - a) * (p[k] - b)), 0) / total,
    ),
  );
}

/** The line (or plane) nearest the points: their mirror, if they lie on it. `spreadsM` are along its axes, least first. */
export function mirrorOf(points: readonly Point[]) {
  const center = centroidOf(points);
  const { values, vectors } = eigensystem(scatterAbout(center, points));
  const [normal] = vectors;
  const heightOf = (point: Point) => normal.reduce((sum, n, k) => sum + n * (point[k] - center[k]), 0);
  return {
    normal,
    spreadsM: Array.from(values, (value) => Math.sqrt(Math.max(0, value))),
    reflect: (point: Point) => point.map((value, k) => value - 2 * heightOf(point) * normal[k]),
  };
}

export function boxOf(points: readonly Point[], marginM = 0): Region {
  const [xs, ys] = [0, 1].map((k) => Float64Array.from(points, (point) => point[k]).sort());
  const last = points.length - 1;
  return {
    minXM: xs[0] - marginM,
    maxXM: xs[last] + marginM,
    minYM: ys[0] - marginM,
    maxYM: ys[last] + marginM,
  };
}

/** The convex hull of points, seen from above. */
export interface Hull {
  readonly areaM2: number;
  readonly perimeterM: number;
  /** The distance to it; 0 inside. */
  gapM(xM: number, yM: number): number;
}

/** Andrew's monotone chain. */
export function hullOf(points: readonly Point[]): Hull {
  const turn = (o: Point, a: Point, b: Point) =>
    (a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]);
  function chain(sorted: readonly Point[]): Point[] {
    const kept: Point[] = [];
    for (const point of sorted) {
      while (kept.length > 1 && turn(kept[kept.length - 2], kept[kept.length - 1], point) <= 0) kept.pop();
      kept.push(point);
    }
    return kept.length > 1 ? kept.slice(0, -1) : kept;
  }
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const ring = [...chain(sorted), ...chain(sorted.toReversed())];
  const edges = ring.map(([x, y], i) => {
    const next = ring[(i + 1) % ring.length];
    const [dx, dy] = [next[0] - x, next[1] - y];
    return { x, y, dx, dy, square: dx * dx + dy * dy };
  });
  const isFlat = ring.length < 3;
  return {
    areaM2: edges.reduce(
      (sum, { x, y, dx, dy }) => sum + ((x - ring[0][0]) * dy - (y - ring[0][1]) * dx) / 2,
      0,
    ),
    perimeterM: edges.reduce((sum, { square }) => sum + Math.sqrt(square), 0),
    gapM(xM, yM) {
      let least = Infinity;
      for (const { x, y, dx, dy, square } of edges) {
        const px = xM - x;
        const py = yM - y;
        if (!isFlat && dx * py - dy * px >= 0) continue;
        const along = square > 0 ? Math.min(1, Math.max(0, (px * dx + py * dy) / square)) : 0;
        least = Math.min(least, (px - along * dx) ** 2 + (py - along * dy) ** 2);
      }
      return least === Infinity ? 0 : Math.sqrt(least);
    },
  };
}
