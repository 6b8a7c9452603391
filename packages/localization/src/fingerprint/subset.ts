// The Gaussian kernel's choice of access points: Agrawal and Patwari (2011), equations 1.8 and 1.9.
import { sampleMean, sampleVariance } from "@shadowfield/numerics";
import type { Reference } from "./references.js";

interface Normal {
  readonly mean: number;
  readonly variance: number;
}

/** The Bhattacharyya distance. Equation 1.9 prints deviations in its first term, where variances belong. */
export function divergence(a: Normal, b: Normal): number {
  const sum = a.variance + b.variance;
  return (a.mean - b.mean) ** 2 / (4 * sum) + 0.5 * Math.log(sum / (2 * Math.sqrt(a.variance * b.variance)));
}

/** That of rounding to whole dB, for a series of one snapshot or of equal ones. */
const LEAST_VARIANCE_DB2 = 1 / 12;
/** Stands in for the divergence of two access points that hear nothing in common. */
const UNRELATED = 1e6;
/** With more subsets than this, one is grown from the best pair instead. */
const MOST_SUBSETS = 20_000;

function seriesOf({ snapshots, sender }: Reference): Map<number, Normal> {
  const series = new Map<number, number[]>();
  for (const { heard, dbm } of snapshots)
    heard.forEach(
      (column, k) => column === sender || (series.get(column)?.push(dbm[k]) ?? series.set(column, [dbm[k]])),
    );
  return new Map(
    [...series].map(([column, values]) => [
      column,
      {
        mean: sampleMean(values),
        variance: Math.max(LEAST_VARIANCE_DB2, values.length > 1 ? sampleVariance(values) : 0),
      },
    ]),
  );
}

/** The `size` indices whose pairs have the least sum of costs. */
function cheapest(costs: readonly number[][], size: number): number[] {
  const count = costs.length;
  const added = (chosen: readonly number[], next: number) =>
    chosen.reduce((sum, i) => sum + costs[i][next], 0);
  let best = { chosen: [] as number[], cost: Infinity };
  function search(chosen: number[], cost: number, length: number): void {
    if (chosen.length === length) best = cost < best.cost ? { chosen, cost } : best;
    else
      for (let next = (chosen.at(-1) ?? -1) + 1; next <= count - length + chosen.length; next++)
        search([...chosen, next], cost + added(chosen, next), length);
  }
  let subsets = 1;
  for (let k = 0; k < size; k++) subsets *= (count - k) / (k + 1);
  search([], 0, subsets > MOST_SUBSETS ? Math.min(2, size) : size);
  const { chosen } = best;
  while (chosen.length < size)
    chosen.push(
      [...costs.keys()]
        .filter((i) => !chosen.includes(i))
        .reduce((a, b) => (added(chosen, b) < added(chosen, a) ? b : a)),
    );
  return chosen;
}

/** Returns the choice among the columns that a tag's scan heard. */
export function subsetChooser(references: readonly Reference[], size: number, wanted: "least" | "greatest") {
  const series = references.map(seriesOf);
  const known = new Map<string, number>();
  function between(i: number, j: number): number {
    const least =
      known.get(`${i} ${j}`) ??
      series.reduce((sofar, heard) => {
        const [a, b] = [heard.get(i), heard.get(j)];
        return a && b ? Math.min(sofar, divergence(a, b)) : sofar;
      }, UNRELATED);
    known.set(`${i} ${j}`, least);
    return wanted === "least" ? least : -least;
  }
  return (heard: readonly number[]): readonly number[] =>
    heard.length <= size
      ? heard
      : cheapest(
          heard.map((i) => heard.map((j) => between(i, j))),
          size,
        ).map((k) => heard[k]);
}
