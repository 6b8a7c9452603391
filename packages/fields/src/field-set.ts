import type { Point, Seed } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import type { Points } from "./api.js";
import { readPoint, readPoints } from "./points.js";
import type { UnitField } from "./unit-field.js";

/** Several correlated values at every position: one for each site, or each large-scale parameter. */
export interface FieldSet {
  readonly seed: Seed;
  readonly dimensions: 2 | 3;
  /** How many values a position has. */
  readonly count: number;
  /** The `count` values at one point. */
  at(pointM: Point): Float64Array;
  /** The values of point p start at p × `count`. */
  sample(pointsM: Points): Float64Array;
  /** The exact covariance over seeds of member `first` at one point and member `second` at another. */
  covariance(first: number, firstM: Point, second: number, secondM: Point): number;
  readonly warnings: readonly string[];
}

/** For each member, the sources that it draws on and their weights. */
export type Mixing = readonly (readonly (readonly [source: number, weight: number])[])[];

export const mixingOf = (rows: readonly (readonly number[])[]): Mixing =>
  rows.map((row) => [...row.entries()].filter(([, weight]) => weight !== 0));

/** Points at a time, which bounds the memory beside the result. */
const BATCH = 2048;

/** Weighted sums of independent fields. */
export function mixedFields(
  sources: readonly UnitField[],
  mixingAt: (point: Float64Array) => Mixing,
  about: Pick<FieldSet, "seed" | "dimensions" | "count" | "warnings">,
): FieldSet {
  const { dimensions, count } = about;
  function sample(coordinates: Float64Array): Float64Array {
    const points = coordinates.length / dimensions;
    requireNumber("The number of values", points * count, {
      max: 2.5e8,
      remedy: "Sample the points in parts: that changes no value.",
    });
    const values = new Float64Array(points * count);
    for (let first = 0; first < points; first += BATCH) {
      const batch = coordinates.subarray(first * dimensions, (first + BATCH) * dimensions);
      const drawn = sources.map((source) => source.sample(batch));
      for (let p = 0; p < batch.length / dimensions; p++) {
        const mixing = mixingAt(batch.subarray(p * dimensions, (p + 1) * dimensions));
        for (let member = 0; member < count; member++) {
          let sum = 0;
          for (const term of mixing[member]) sum += term[1] * drawn[term[0]][p];
          values[(first + p) * count + member] = sum;
        }
      }
    }
    return values;
  }
  function covariance(first: number, firstM: Point, second: number, secondM: Point): number {
    const [a, b] = [readPoint("firstM", firstM, dimensions), readPoint("secondM", secondM, dimensions)];
    const range = { integer: true, min: 0, below: count };
    const theirs = new Map(mixingAt(b)[requireNumber("second", second, range)]);
    return mixingAt(a)[requireNumber("first", first, range)].reduce(
      (sum, [source, weight]) => sum + weight * (theirs.get(source) ?? 0) * sources[source].covariance(a, b),
      0,
    );
  }
  return Object.freeze({
    ...about,
    warnings: [...new Set([...about.warnings, ...sources.flatMap(({ warnings }) => warnings)])],
    at: (pointM: Point) => sample(readPoint("pointM", pointM, dimensions)),
    sample: (pointsM: Points) => sample(readPoints("pointsM", pointsM, dimensions)),
    covariance,
  });
}
