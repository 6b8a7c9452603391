// The path loss under each radio map, which carries it across the gaps of a survey.
import type { Point } from "@shadowfield/core";
import { sampleMean } from "@shadowfield/numerics";
import { robustSpread } from "@shadowfield/numerics/parts";
import { boxAround, spanOf, squaredGap } from "./places.js";
import { clamped, FARTHEST_DB, type Level } from "./sites.js";

/** A transmitter, as far as it is known. */
export interface Source {
  readonly at: Point | null;
  /** Above the floor. */
  readonly heightM: number;
}

/** The exponent is drawn toward that of free space, as by a prior of ±1 under readings that scatter by 5 dB. */
const PRIOR = { exponent: 2, weight: 25 };
const OFFSETS = [-1, -0.5, 0, 0.5, 1];
const HALVINGS = 5;

/** Fits a log-distance law about the transmitter or, if its place is unknown, about the source that fits best. */
function leastSquaresTrend(levels: readonly Level[], { at: known, heightM }: Source): (at: Point) => number {
  const meanDbm = sampleMean(levels.map(({ dbm }) => dbm));
  const gainOf = (source: Point, at: Point) =>
    (-5 / Math.LN10) * Math.log(squaredGap(source, at) + heightM ** 2);
  function fitAbout(source: Point) {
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
    known ?? levels.reduce((strongest, level) => (level.dbm > strongest.dbm ? level : strongest)).at,
  );
  for (
    let round = 0, reachM = spanOf(boxAround(levels)) / 4 + heightM;
    !known && round < HALVINGS;
    round++, reachM /= 2
  ) {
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
export function fitTrend(levels: readonly Level[], source: Source) {
  const residualsOf = (trend: (at: Point) => number) => levels.map(({ at, dbm }) => dbm - trend(at));
  const first = leastSquaresTrend(levels, source);
  const misses = residualsOf(first);
  const { center, spread } = robustSpread(misses);
  const reachDb = Math.max(FARTHEST_DB, 4 * spread);
  // Several readings that agree are no accident: beside a transmitter, levels do leave the trend that far.
  const isWild = levels.map(({ count }, k) => count === 1 && Math.abs(misses[k] - center) > reachDb);
  const trendAt = isWild.includes(true)
    ? leastSquaresTrend(
        levels.filter((_, k) => !isWild[k]),
        source,
      )
    : first;
  // Hampel's rule: a wild residual counts less the further it is beyond the reach, and not at all from twice that.
  const pulled = (miss: number, k: number) =>
    clamped(miss, center, isWild[k] ? Math.max(0, Math.min(reachDb, 2 * reachDb - Math.abs(miss))) : reachDb);
  return { trendAt, residuals: residualsOf(trendAt).map(pulled) };
}
