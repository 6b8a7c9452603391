import { normalQuantile } from "@shadowfield/numerics";
import type { Assembly } from "../build/assemble.js";
import type { Gains } from "../build/gains.js";
import type { Push } from "../model.js";
import { collectivePush, fieldShares } from "./collective.js";
import { clusterPush, devicePush, patchPush } from "./focused.js";

/** The gap between rungs, and the deviate within which plain trials do as well. */
const RUNG_STEP = 1.1;
const LEAST_RUNG = 1.5;

/** The normal deviates at which pushes aim, so that all levels out to these probabilities are served. */
export function rungsFor(probabilities: readonly number[]): number[] {
  const deviates = probabilities.map(normalQuantile);
  return [1, -1].flatMap((side) => {
    const rungs: number[] = [];
    const farthest = Math.max(0, ...deviates.map((deviate) => side * deviate));
    for (let rung = farthest; rung > LEAST_RUNG; rung -= RUNG_STEP) rungs.push(side * rung);
    return rungs;
  });
}

/** Four places for each rung: collective, patch, device and cluster. A push that the model has no use for is undefined. */
export function pushesFor(
  { model, field }: Assembly,
  gains: Gains,
  rungs: readonly number[],
): (Push | undefined)[] {
  const shares = fieldShares(model, gains);
  return rungs.flatMap((rung) => {
    const collective = collectivePush(model, gains, rung);
    if (rung < 0) return [collective, undefined, undefined, undefined];
    return [
      collective,
      patchPush(field, shares, rung),
      devicePush(model, gains.upperVariance, rung),
      model.clusters && clusterPush(field, model.clusters, rung),
    ];
  });
}
