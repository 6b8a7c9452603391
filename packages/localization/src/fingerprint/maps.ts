// The radio maps of one floor: for each transmitter, what a query would read at each point of a grid.
import { KrigingSystem } from "@shadowfield/kriging/parts";
import { dot } from "@shadowfield/numerics/parts";
import { type Covariance, nuggetOf } from "./covariance.js";
import { confinedTo, type Grid } from "./grid.js";
import { gapBetween } from "./places.js";
import type { Level, Sites } from "./sites.js";
import { fitTrend, type Source } from "./trend.js";

export interface RadioMap {
  /** The mean and the inverse variance of a reading, given that it is heard. */
  readonly dbm: Float32Array;
  readonly precision: Float32Array;
  readonly logPrecision: Float32Array;
  /** The log odds that it is heard. */
  readonly logOdds: Float32Array;
}

export interface FloorPlan {
  readonly layer: number;
  readonly grid: Grid;
  readonly spacingM: number;
  readonly blockM: number;
  sourceOf(column: number): Source;
}

export interface FloorMaps {
  readonly layer: number;
  readonly grid: Grid;
  readonly maps: ReadonlyMap<number, RadioMap>;
  /** The log probability of hearing nothing, up to a constant that all floors share. */
  readonly logSilence: Float64Array;
}

/** The chance of hearing what the survey never did there, and of missing what it always heard. */
const SURPRISE = 0.01;
export const STRAY_LOG_ODDS = Math.log(SURPRISE / (1 - SURPRISE));
/** A transmitter's variances are drawn toward the usual ones, as by this many readings. */
const PRIOR_COUNT = 30;
/** Readings come in whole dB. */
const LEAST_VARIANCE_DB2 = 1 / 12;

/** A site is near a point if it is within this many spacings of being the nearest. */
const NEAR = 3;

/** For each site: its correlation with every point, the points near it, and its share in their chance of hearing. */
function weightsOn({ points }: Grid, { sites }: Sites, { correlationAt }: Covariance, spacingM: number) {
  const weights = sites.map(() => ({
    correlations: new Float32Array(points.length),
    near: [] as number[],
    shares: [] as number[],
  }));
  const gapsM = new Float64Array(sites.length);
  const totals = new Float64Array(points.length);
  points.forEach((point, p) => {
    let nearestM = Infinity;
    for (let s = 0; s < sites.length; s++)
      nearestM = Math.min(nearestM, (gapsM[s] = gapBetween(point, sites[s].at)));
    for (let s = 0; s < sites.length; s++) {
      weights[s].correlations[p] = correlationAt(gapsM[s]);
      if (gapsM[s] - nearestM > NEAR * spacingM) continue;
      const share = Math.exp((2 * (nearestM - gapsM[s])) / spacingM);
      totals[p] += share;
      weights[s].near.push(p);
      weights[s].shares.push(share);
    }
  });
  return weights.map(({ correlations, near, shares }) => ({
    correlations,
    near: Int32Array.from(near),
    shares: Float64Array.from(shares).map((share, k) => share / totals[near[k]]),
  }));
}

/** Adds Σ weights[k] × rows[k] to `sums`. Four rows at a time spare most of the loads and stores. */
function addWeighted(sums: Float64Array, rows: readonly Float32Array[], weights: Float64Array): void {
  for (let k = 0; k < rows.length; k += 4) {
    const [a, b = a, c = a, d = a] = rows.slice(k, k + 4);
    const [wa, wb = 0, wc = 0, wd = 0] = weights.subarray(k, k + 4);
    for (let p = 0; p < sums.length; p++) sums[p] += wa * a[p] + wb * b[p] + wc * c[p] + wd * d[p];
  }
}

const sumOver = <T>(items: readonly T[], term: (item: T) => number) =>
  items.reduce((sum, item) => sum + term(item), 0);

const scatterOf = (levels: readonly Level[]) => ({
  squares: sumOver(levels, ({ scatterDb2 }) => scatterDb2),
  freedom: sumOver(levels, ({ count }) => count - 1),
});

export function floorMaps(
  { layer, grid, spacingM, blockM, sourceOf }: FloorPlan,
  all: Sites,
  covariance: Covariance,
): FloorMaps {
  const { sites } = all;
  const size = grid.points.length;
  const reaches = weightsOn(grid, all, covariance, spacingM);
  const between = sites.map((from) =>
    Float64Array.from(sites, (to) => covariance.correlationAt(gapBetween(from.at, to.at))),
  );
  const fits = [...all.levels].map(([column, levels]) => {
    const { trendAt, residuals } = fitTrend(levels, sourceOf(column));
    const weights = new KrigingSystem(levels.length, (i, j) =>
      i === j ? 1 + nuggetOf(covariance, levels[i]) : between[levels[i].site][levels[j].site],
    ).dualWeights(residuals);
    // The trend takes four degrees of freedom, and fewer from a handful of sites, where its prior holds it.
    return {
      column,
      levels,
      trendAt,
      weights,
      squares: dot(weights, residuals),
      freedom: Math.max((levels.length - 1) / 2, levels.length - 4),
    };
  });
  const pooledScatter = scatterOf([...all.levels.values()].flat());
  const usualScatter = pooledScatter.squares / Math.max(1, pooledScatter.freedom);
  // A floor of very few sites has nothing to pool, and falls back on 4 dB.
  const usualVariance =
    (sumOver(fits, ({ squares }) => squares) + 16) / (sumOver(fits, ({ freedom }) => freedom) + 1);
  const shrunk = ({ squares, freedom }: { squares: number; freedom: number }, usual: number) =>
    (squares + PRIOR_COUNT * usual) / (freedom + PRIOR_COUNT);

  const logSilence = new Float64Array(size);
  const [kriged, explained, heardShare] = [0, 1, 2].map(() => new Float64Array(size));
  const store = new Float32Array(4 * size * fits.length);
  const maps = fits.map((fit, m) => {
    const { column, levels, trendAt, weights } = fit;
    const [dbm, precision, logPrecision, logOdds] = [0, 1, 2, 3].map((k) =>
      store.subarray((4 * m + k) * size, (4 * m + k + 1) * size),
    );
    for (const scratch of [kriged, explained, heardShare]) scratch.fill(0);
    addWeighted(
      kriged,
      levels.map(({ site }) => reaches[site].correlations),
      weights,
    );
    for (const level of levels) {
      const { correlations, near, shares } = reaches[level.site];
      const clarity = 1 / (1 + nuggetOf(covariance, level));
      const rate = level.count / sites[level.site].count;
      for (let k = 0; k < near.length; k++) {
        const p = near[k];
        heardShare[p] += rate * shares[k];
        // The kriging variance is bounded by that from the best single site, which screens most of the others.
        // The exact one costs a solve for each point of each map: see `npm run bench -- kriging`.
        const part = clarity * correlations[p] * correlations[p];
        if (part > explained[p]) explained[p] = part;
      }
    }
    const varianceDb2 = covariance.varianceDb2 ?? shrunk(fit, usualVariance);
    const scatter = scatterOf(levels);
    const readingDb2 =
      covariance.varianceDb2 === null && pooledScatter.freedom >= levels.length
        ? shrunk(scatter, usualScatter)
        : varianceDb2 * covariance.readingNugget;
    for (let p = 0; p < size; p++) {
      dbm[p] = trendAt(grid.points[p]) + kriged[p];
      precision[p] =
        1 / (varianceDb2 * (1 - explained[p] + covariance.siteNugget) + readingDb2 + LEAST_VARIANCE_DB2);
      logPrecision[p] = Math.log(precision[p]);
      const chance = SURPRISE + (1 - 2 * SURPRISE) * heardShare[p];
      logOdds[p] = chance === SURPRISE ? STRAY_LOG_ODDS : Math.log(chance / (1 - chance));
      if (chance > SURPRISE) logSilence[p] += Math.log((1 - chance) / (1 - SURPRISE));
    }
    return [column, { dbm, precision, logPrecision, logOdds }] as const;
  });
  return {
    layer,
    grid: confinedTo(
      grid,
      sites.map(({ at }) => at),
      blockM,
    ),
    maps: new Map(maps),
    logSilence,
  };
}
