import type { FingerprintMetric } from "./api.js";
import { averageOf } from "./guess.js";
import { type Row, type Scan, type Survey, weakestOf } from "./survey.js";
import type { Method } from "./tuning.js";

const NEIGHBOUR_COUNTS = [1, 2, 3, 5, 8, 12, 20, 30, 50];

/** The numbers of neighbours to try among so many references. */
export const countChoices = (k: number | null, references: number) =>
  (k === null ? NEIGHBOUR_COUNTS.filter((count) => count < references) : [k]).map((count) => ({ k: count }));

/** The indices of the `count` least values, least first. Ties go to the earlier. */
export function leastIndices(values: ArrayLike<number>, count: number): number[] {
  const kept: number[] = [];
  for (let i = 0; i < values.length; i++) {
    if (kept.length === count && values[i] >= values[kept[count - 1]]) continue;
    let place = Math.min(kept.length, count - 1);
    for (; place > 0 && values[kept[place - 1]] > values[i]; place--) kept[place] = kept[place - 1];
    kept[place] = i;
  }
  return kept;
}

/**
 * Returns the distances from a scan to every row, squared if Euclidean. A reading counts by its height above the
 * floor, so only the transmitters that both heard need a visit.
 */
function distancesTo(rows: readonly Row[], columns: number, metric: FingerprintMetric, floorDbm: number) {
  const isSquared = metric === "euclidean";
  const heightOf = (dbm: number) =>
    metric === "sorensen" ? Math.max(0, dbm - floorDbm) ** Math.E : dbm - floorDbm;
  const sizeOf = (height: number) => (isSquared ? height * height : Math.abs(height));
  const hearers = Array.from({ length: columns }, () => ({ rows: [] as number[], heights: [] as number[] }));
  const sizes = new Float64Array(rows.length);
  rows.forEach(({ heard, dbm }, i) =>
    heard.forEach((column, k) => {
      const height = heightOf(dbm[k]);
      hearers[column].rows.push(i);
      hearers[column].heights.push(height);
      sizes[i] += sizeOf(height);
    }),
  );
  return ({ heard, dbm }: Scan) => {
    const distances = sizes.slice();
    let ownSize = 0;
    for (const [k, column] of heard.entries()) {
      const own = heightOf(dbm[k]);
      const { rows: heardBy, heights } = hearers[column];
      ownSize += sizeOf(own);
      for (let j = 0; j < heardBy.length; j++)
        distances[heardBy[j]] += sizeOf(own - heights[j]) - sizeOf(own) - sizeOf(heights[j]);
    }
    for (let i = 0; i < distances.length; i++)
      distances[i] = (distances[i] + ownSize) / (metric === "sorensen" ? sizes[i] + ownSize || 1 : 1);
    return distances;
  };
}

export function nearestMethod(
  survey: Survey,
  { k, metric, floorDbm }: { k: number | null; metric: FingerprintMetric | null; floorDbm: number | null },
): Method {
  const floor = floorDbm ?? weakestOf(survey.rows) - 1;
  return {
    choices: countChoices(k, survey.rows.length),
    fit(rows) {
      const distancesOf = distancesTo(rows, survey.columns, metric ?? "sorensen", floor);
      return (scan, settings) => {
        const most = Math.max(...settings.map(({ k = 1 }) => k));
        const nearest = leastIndices(distancesOf(scan), most).map((i) => rows[i]);
        const weights = nearest.map(() => 1);
        return settings.map(({ k }) => averageOf(nearest.slice(0, k), weights, survey.layers));
      };
    },
  };
}
