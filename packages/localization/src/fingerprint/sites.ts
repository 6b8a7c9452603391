// A floor's rows, merged into sites, and each transmitter's levels there about a path loss.
import { robustSpread, sampleMean, sampleQuantile } from "@shadowfield/numerics";
import type { Position } from "../api.js";
import { boxOf, cellsOf, centroidOf, spanOf, squaredGap } from "./places.js";
import type { Row } from "./survey.js";

/** One transmitter at one site that heard it. */
export interface Level {
  readonly site: number;
  readonly at: Position;
  readonly dbm: number;
  readonly count: number;
  /** The sum of the readings' squared differences from `dbm`. */
  readonly scatterDb2: number;
}

export interface Sites {
  readonly sites: readonly { readonly at: Position; readonly count: number }[];
  readonly levels: ReadonlyMap<number, readonly Level[]>;
}

/** Each transmitter needs a factorisation of this size. */
const MOST_SITES = 500;
/** Fading rarely goes further, so a reading this far from its site's median or from the path loss is pulled in. */
const FARTHEST_DB = 20;

const clamped = (value: number, center: number, reach: number) =>
  Math.max(center - reach, Math.min(center + reach, value));

export function sitesOf(rows: readonly Row[]): Sites {
  const levels = new Map<number, Level[]>();
  const sites = cellsOf(rows, MOST_SITES).map((cell, site) => {
    const at = centroidOf(cell);
    const readings = new Map<number, number[]>();
    for (const { heard, dbm } of cell)
      heard.forEach((column, k) => readings.get(column)?.push(dbm[k]) ?? readings.set(column, [dbm[k]]));
    for (const [column, all] of readings) {
      const median = sampleQuantile(all, 0.5);
      const values = all.map((value) => clamped(value, median, FARTHEST_DB));
      const dbm = sampleMean(values);
      const level = {
        site,
        at,
        dbm,
        count: values.length,
        scatterDb2: values.reduce((sum, value) => sum + (value - dbm) ** 2, 0),
      };
      if (!levels.get(column)?.push(level)) levels.set(column, [level]);
    }
    return { at, count: cell.length };
  });
  return { sites, levels };
}

/** The exponent is drawn toward that of free space, as by a prior of ±1 under readings that scatter by 5 dB. */
const PRIOR = { exponent: 2, weight: 25 };
const OFFSETS = [-1, -0.5, 0, 0.5, 1];
const HALVINGS = 5;

/**
 * Fits a log-distance law about an unknown source, which need not be where the transmitter is: it only has to carry
 * the map across gaps. The source is `heightM` above the floor.
 */
function leastSquaresTrend(levels: readonly Level[], heightM: number): (at: Position) => number {
  const meanDbm = sampleMean(levels.map(({ dbm }) => dbm));
  const gainOf = (source: Position, at: Position) =>
    (-5 / Math.LN10) * Math.log(squaredGap(source, at) + heightM ** 2);
  function fitAbout(source: Position) {
    let [sum, squares, products] = [0, 0, 0];
    for (const { at, dbm } of levels) {
      const gain = gainOf(source, at);
      sum += gain;
      squares += gain * gain;
      products += gain * (dbm - meanDbm);
    }
    const curvature = squares - sum ** 2 / levels.length + PRIOR.weight;
    const exponent = Math.max(0, (products + PRIOR.weight * PRIOR.exponent) / curvature);
    return { source, exponent, meanGain: sum / levels.length, explained: exponent ** 2 * curvature };
  }
  let best = fitAbout(
    levels.reduce((strongest, level) => (level.dbm > strongest.dbm ? level : strongest)).at,
  );
  for (let round = 0, reachM = spanOf(boxOf(levels)) / 4 + heightM; round < HALVINGS; round++, reachM /= 2) {
    const [xM, yM] = best.source;
    for (const dx of OFFSETS)
      for (const dy of OFFSETS) {
        const next = fitAbout([xM + reachM * dx, yM + reachM * dy]);
        // Rounding must not choose between the mirror images that a straight corridor leaves.
        if (next.explained > best.explained * (1 + 1e-7)) best = next;
      }
  }
  const { source, exponent, meanGain } = best;
  return (at) => meanDbm + exponent * (gainOf(source, at) - meanGain);
}

/** The trend, fitted again without any wild levels, and the residuals, with the wild ones pulled in. */
export function fitTrend(levels: readonly Level[], heightM: number) {
  const residualsOf = (trend: (at: Position) => number) => levels.map(({ at, dbm }) => dbm - trend(at));
  const first = leastSquaresTrend(levels, heightM);
  const misses = residualsOf(first);
  const { center, spread } = robustSpread(misses);
  const reachDb = Math.max(FARTHEST_DB, 4 * spread);
  // Several readings that agree are no accident: beside a transmitter, levels do leave the trend that far.
  const isWild = levels.map(({ count }, k) => count === 1 && Math.abs(misses[k] - center) > reachDb);
  const trendAt = isWild.includes(true)
    ? leastSquaresTrend(
        levels.filter((_, k) => !isWild[k]),
        heightM,
      )
    : first;
  // Hampel's rule: a wild residual counts less the further it is beyond the reach, and not at all from twice that.
  const pulled = (miss: number, k: number) =>
    clamped(miss, center, isWild[k] ? Math.max(0, Math.min(reachDb, 2 * reachDb - Math.abs(miss))) : reachDb);
  return { trendAt, residuals: residualsOf(trendAt).map(pulled) };
}
