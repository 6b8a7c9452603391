import type { Point } from "@shadowfield/core";
import { eigensystem, eigenvalues } from "@shadowfield/linalg";
import type { CorrelationModel } from "../api.js";
import { entriesOn } from "../matrix.js";
import { pathOf } from "../path-pair.js";

/** A layout on which a model's matrix has a negative eigenvalue. Anyone can rebuild the matrix and see. */
export interface Witness {
  /** In metres, with the shared end at the origin. */
  readonly points: readonly Point[];
  /** The least eigenvalue of the points' matrix, which is negative. */
  readonly minEigenvalue: number;
  /** All of them, in rising order. */
  readonly eigenvalues: readonly number[];
  /** A weight for each point, with squares that sum to 1. The weighted sum of the shadowing would have the variance `minEigenvalue`. */
  readonly weights: readonly number[];
}

const entries = (model: CorrelationModel, points: readonly Point[]) => entriesOn(model, points.map(pathOf));

/** `Infinity` where the model is undefined. */
export function leastEigenvalue(model: CorrelationModel, points: readonly Point[]): number {
  try {
    return eigenvalues(entries(model, points))[0];
  } catch {
    return Infinity;
  }
}

export function witnessOn(model: CorrelationModel, points: readonly Point[]): Witness {
  const { values, vectors } = eigensystem(entries(model, points));
  return { points, minEigenvalue: values[0], eigenvalues: [...values], weights: vectors[0] };
}

const extentOf = (points: readonly Point[]) =>
  Math.max(...points.map((point) => Math.hypot(...point.map((x, k) => x - points[0][k]))));

/** Moves each point along x by a different share of `reach` × the layout's extent. A line along x stays a line. */
export function nudged(points: readonly Point[], reach: number): Point[] {
  const stepM = reach * extentOf(points);
  return points.map(([x, ...rest], i) => [x + stepM * Math.sin(1 + i * i), ...rest]);
}

/** Repeats every point until the eigenvalue that a nugget hides comes through. Undefined if that takes too many. */
export function repeatedUntilNegative(
  model: CorrelationModel,
  points: readonly Point[],
  maxPoints: number,
): readonly Point[] | undefined {
  for (let copies = 1; copies * points.length <= maxPoints; copies = Math.ceil(1.4 * copies)) {
    const repeated = points.flatMap((point) => new Array<Point>(copies).fill(point));
    // Not quite on one spot, where a model of the user's may return 1.
    const layout = copies === 1 ? points : nudged(repeated, 1e-7);
    if (leastEigenvalue(model, layout) < (copies === 1 ? -1e-12 * points.length : -1e-4)) return layout;
  }
  return undefined;
}

function withoutSpareParts(model: CorrelationModel, points: readonly Point[]): Witness {
  let witness = witnessOn(model, points);
  const bar = Math.max(witness.minEigenvalue / 2, -0.005);
  for (let drop = Math.floor(points.length / 4); drop > points.length / 50;) {
    const { weights } = witness;
    const spare = new Set(
      [...weights.keys()].sort((i, j) => Math.abs(weights[i]) - Math.abs(weights[j])).slice(0, drop),
    );
    const fewer = witness.points.filter((_, i) => !spare.has(i));
    if (fewer.length > 1 && leastEigenvalue(model, fewer) < bar) witness = witnessOn(model, fewer);
    else drop = Math.floor(drop / 2);
  }
  return witness;
}

/** The witness with as few points and digits as keep it clear, and if possible off the model's jumps. */
export function tidyWitness(model: CorrelationModel, found: readonly Point[]): Witness {
  const witness = withoutSpareParts(model, found);
  const isClear = (points: Point[]) => leastEigenvalue(model, points) < 0.7 * witness.minEigenvalue;
  const coarsest = Math.max(0, 2 - Math.floor(Math.log10(extentOf(witness.points) || 1)));
  for (let decimals = coarsest; decimals < Math.min(100, coarsest + 10); decimals++) {
    const rounded = witness.points.map((point) => point.map((x) => Number(x.toFixed(decimals)) || 0));
    if (isClear(rounded) && isClear(nudged(rounded, 1e-8))) return witnessOn(model, rounded);
  }
  return witness;
}
