// From scores on the floors' grids to a position, and to the reasons to doubt it.
import type { Point } from "@shadowfield/core";
import type { Flag } from "../api.js";
import { flagsWhere } from "../flags.js";
import { averageOf } from "./guess.js";
import { OUTLIER_Z } from "./likelihood.js";
import type { FloorMaps } from "./maps.js";
import { gapBetween } from "./places.js";
import type { Layer, Scan } from "./survey.js";
import type { Guess, Spread } from "./tuning.js";

export interface ScoredFloor {
  readonly floor: FloorMaps;
  /** The log-likelihood at each point, and the greatest of them. */
  readonly scores: Float64Array;
  readonly best: number;
  readonly gains: Float64Array;
}

/** Each is half the last, so that one exponential serves them all. */
export const TEMPERATURES = [8, 4, 2, 1];
/** A point with less than this share of the best one's likelihood has no say. */
const NEGLIGIBLE = 1e-4;

/** For each temperature, the weight of a floor and its first and second moments: six sums in a row. */
function sumsOn({ floor: { grid }, scores }: ScoredFloor, best: number, hottest: number): Float64Array {
  const { prior, offsetsM } = grid;
  const sums = new Float64Array(6 * TEMPERATURES.length);
  const least = best + hottest * Math.log(NEGLIGIBLE);
  const first = 6 * TEMPERATURES.indexOf(hottest);
  for (let p = 0; p < scores.length; p++) {
    if (scores[p] < least) continue;
    const x = offsetsM[2 * p];
    const y = offsetsM[2 * p + 1];
    let likelihood = Math.exp((scores[p] - best) / hottest);
    for (let k = first; k < sums.length && likelihood > NEGLIGIBLE; k += 6, likelihood *= likelihood) {
      const weight = likelihood * prior[p];
      sums[k] += weight;
      sums[k + 1] += weight * x;
      sums[k + 2] += weight * y;
      sums[k + 3] += weight * x * x;
      sums[k + 4] += weight * x * y;
      sums[k + 5] += weight * y * y;
    }
  }
  return sums;
}

const bestScoreOf = (scored: readonly ScoredFloor[]) => Math.max(...scored.map(({ best }) => best));

/** Returns, for any temperature up to `hottest`, the posterior mean over the floors of the likeliest building. */
export function posteriorOf(scored: readonly ScoredFloor[], hottest: number, labels: readonly Layer[]) {
  const best = bestScoreOf(scored);
  const sums = scored.map((on) => sumsOn(on, best, hottest));
  return (temperature: number): Guess => {
    const start = 6 * TEMPERATURES.indexOf(temperature);
    const parts = scored.flatMap(({ floor: { layer, grid } }, f) => {
      const total = sums[f][start];
      if (total === 0) return [];
      const [x, y, xx, xy, yy] = [1, 2, 3, 4, 5].map((k) => sums[f][start + k] / total);
      const cell = grid.stepM ** 2 / 12;
      const spread: Spread = [xx - x * x + cell, xy - x * y, yy - y * y + cell];
      return [{ layer, total, at: [grid.points[0][0] + x, grid.points[0][1] + y], spread }];
    });
    return averageOf(
      parts,
      parts.map(({ total }) => total),
      labels,
    );
  };
}

/** A second mode is a rival if it has this share of the first one's weight, and the place half way has less than `VALLEY` of its own. */
const [RIVAL, VALLEY] = [0.33, 0.2];

/**
 * The flags of a posterior, and the scan with each outlier replaced by what the map expects.
 * @param distantM - How far a second mode must be from the first to count as another place.
 */
export function diagnose(
  scored: readonly ScoredFloor[],
  temperature: number,
  scan: Scan,
  distantM: number,
  labels: readonly Layer[],
) {
  const points: { on: ScoredFloor; p: number; at: Point; building: Layer["building"]; weight: number }[] = [];
  const best = bestScoreOf(scored);
  for (const on of scored) {
    const { grid, layer } = on.floor;
    for (let p = 0; p < on.scores.length; p++) {
      const score = (on.scores[p] - best) / temperature;
      if (score > Math.log(NEGLIGIBLE))
        points.push({
          on,
          p,
          at: grid.points[p],
          building: labels[layer].building,
          weight: grid.prior[p] * Math.exp(score),
        });
    }
  }
  const peakOf = (some: typeof points) =>
    some.reduce((best, point) => (point.weight > best.weight ? point : best));
  const peak = peakOf(points);
  const weightNear = (center: Point, building: Layer["building"]) =>
    points.reduce(
      (sum, point) =>
        sum + (point.building === building && gapBetween(point.at, center) < distantM / 4 ? point.weight : 0),
      0,
    );
  function hasRival(): boolean {
    const distant = points.filter(
      ({ at, building }) => building !== peak.building || gapBetween(at, peak.at) > distantM,
    );
    if (distant.length === 0) return false;
    const rival = peakOf(distant);
    const weight = weightNear(rival.at, rival.building);
    const halfWay = [0, 1].map((k) => (peak.at[k] + rival.at[k]) / 2);
    return (
      weight > RIVAL * weightNear(peak.at, peak.building) &&
      (rival.building !== peak.building || weightNear(halfWay, peak.building) < VALLEY * weight)
    );
  }
  const { on, p } = peak;
  const readings = scan.heard.map((column, k) => {
    const map = on.floor.maps.get(column);
    const expected = map ? map.dbm[p] + on.gains[p] : scan.dbm[k];
    return { expected, z: Math.abs(scan.dbm[k] - expected) * Math.sqrt(map?.precision[p] ?? 0) };
  });
  const raised: Partial<Record<Flag, boolean>> = {
    "mirror-ambiguity": hasRival(),
    "on-edge": on.floor.grid.isEdge[p],
    inconsistent: readings.filter(({ z }) => z > 3).length > Math.max(1, readings.length / 4),
    outliers: readings.some(({ z }) => z > OUTLIER_Z),
  };
  return {
    flags: flagsWhere(raised),
    mended: { ...scan, dbm: readings.map(({ z, expected }, k) => (z > OUTLIER_Z ? expected : scan.dbm[k])) },
  };
}
