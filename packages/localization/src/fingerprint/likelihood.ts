import { type FloorMaps, STRAY_LOG_ODDS } from "./maps.js";
import type { Scan } from "./survey.js";

/**
 * Readings are normal about their maps, out to this many deviations. Beyond it a reading is an outlier: its cost stops
 * growing, so it pulls nowhere. On held-out places of real surveys this does better than Student's t.
 */
export const OUTLIER_Z = 4.5;
/** A transmitter that a floor's survey never heard reads about as the weak readings do, give or take this. */
const STRAY_SD_DB = 8;

/** A floor's maps, with room for one scan's scores at each point. Fresh arrays for every scan would double the time. */
export function scoreSheet(floor: FloorMaps) {
  const [gains, levels, detection, scores, scratch] = Array.from(
    { length: 5 },
    () => new Float64Array(floor.grid.points.length),
  );
  return { floor, gains, levels, detection, scores, scratch };
}

export type ScoreSheet = ReturnType<typeof scoreSheet>;

/** Sets `gains` to the likeliest gain of the query's device, under a normal prior. */
function fitGains(
  { floor: { maps }, gains, scratch: weights }: ScoreSheet,
  { heard, dbm }: Scan,
  gainSigmaDb: number,
): void {
  const size = gains.length;
  weights.fill(gainSigmaDb ** -2);
  // One wild reading must not pass for a gain.
  const reachDb = 3 * gainSigmaDb + 8;
  for (const [k, column] of heard.entries()) {
    const map = maps.get(column);
    if (!map) continue;
    const level = dbm[k];
    const { dbm: means, precision } = map;
    for (let p = 0; p < size; p++) {
      const residual = level - means[p];
      if (residual > reachDb || residual < -reachDb) continue;
      gains[p] += precision[p] * residual;
      weights[p] += precision[p];
    }
  }
  for (let p = 0; p < size; p++) gains[p] /= weights[p];
}

/** Sets `levels` to the log-likelihood of the levels that were heard, and `gains` to the gain under which it holds. */
export function scoreLevels(sheet: ScoreSheet, scan: Scan, gainSigmaDb: number, weakDbm: number): void {
  const { floor, gains, levels: scores } = sheet;
  const size = gains.length;
  gains.fill(0);
  scores.fill(0);
  if (gainSigmaDb > 0) {
    fitGains(sheet, scan, gainSigmaDb);
    for (let p = 0; p < size; p++) scores[p] = (-0.5 * gains[p] * gains[p]) / (gainSigmaDb * gainSigmaDb);
  }
  const most = OUTLIER_Z ** 2;
  let strays = 0;
  for (const [k, column] of scan.heard.entries()) {
    const level = scan.dbm[k];
    const map = floor.maps.get(column);
    if (!map) {
      strays -= 0.5 * Math.min(most, ((level - weakDbm) / STRAY_SD_DB) ** 2) + Math.log(STRAY_SD_DB);
      continue;
    }
    const { dbm, precision, logPrecision } = map;
    for (let p = 0; p < size; p++) {
      const residual = level - gains[p] - dbm[p];
      const z2 = residual * residual * precision[p];
      scores[p] += 0.5 * (logPrecision[p] - (z2 < most ? z2 : most));
    }
  }
  for (let p = 0; p < size; p++) scores[p] += strays;
}

/** Sets `detection` to the log probability of hearing just these transmitters. */
export function scoreDetection(
  { floor: { maps, logSilence }, detection: scores }: ScoreSheet,
  { heard }: Scan,
): void {
  const strays = heard.filter((column) => !maps.has(column)).length * STRAY_LOG_ODDS;
  for (let p = 0; p < scores.length; p++) scores[p] = logSilence[p] + strays;
  for (const column of heard) {
    const logOdds = maps.get(column)?.logOdds;
    if (logOdds) for (let p = 0; p < scores.length; p++) scores[p] += logOdds[p];
  }
}

/** Sets `scores` to the levels' and the weighted detection's, and returns the greatest. */
export function combineScores({ levels, detection, scores }: ScoreSheet, detectionWeight: number): number {
  let best = -Infinity;
  for (let p = 0; p < scores.length; p++) {
    scores[p] = levels[p] + detectionWeight * detection[p];
    if (scores[p] > best) best = scores[p];
  }
  return best;
}
