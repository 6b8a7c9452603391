import { NEPERS_PER_DB } from "@shadowfield/core";
import { type Law, normalLaw, onPaper } from "../law.js";
import { monotoneCurve } from "../monotone.js";

/** Knots this close keep a sharp knee within 0.02 dB, and are far enough apart to give a usable density. */
const [SCORE_GAP, LEVEL_GAP] = [0.1, 0.1 * NEPERS_PER_DB];

/** A smooth law through sampled points on lognormal paper, which must not fall. */
export function lawThrough(points: Iterable<readonly [z: number, score: number]>): Law {
  const [levels, scores]: number[][] = [[], []];
  let last = 0;
  for (const [z, score] of points) {
    const [run, rise] = [z - (levels.at(-1) ?? -Infinity), score - (scores.at(-1) ?? -Infinity)];
    last = z;
    if (!Number.isFinite(score) || !(run > 0 && rise > 1e-6) || (rise < SCORE_GAP && run < LEVEL_GAP))
      continue;
    levels.push(z);
    scores.push(score);
  }
  if (levels.length < 2) return normalLaw(levels[0] ?? last, 0);
  return onPaper(monotoneCurve(levels, scores), {
    center: levels[levels.length >> 1],
    scale: (levels[levels.length - 1] - levels[0]) / 20,
  });
}
