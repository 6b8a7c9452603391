import { unlessRefused, type Watchers } from "@shadowfield/core/parts";
import { indexOf, type Sites } from "@shadowfield/kriging/parts";
import type { OutdoorModel, Validation } from "@shadowfield/model";
import { sampleMean, sampleQuantile } from "@shadowfield/numerics";
import type { PredictionModel } from "../api.js";
import { polarPlacing } from "../likelihood/polar.js";
import { mergedSites, rowSites } from "../likelihood/sites.js";
import { blend } from "../predict/blend.js";
import { blocksOf, type Rows, subset, thinned } from "../rows.js";
import type { Trend } from "../trend.js";
import { parametersOf } from "./estimates.js";
import { refitOutdoor } from "./outdoor.js";
import { likelihoodSurface, type Trial } from "./surface.js";

const [FOLDS, BLOCKS] = [5, 15];
const MAX_ROWS = 4000;
/** The buffer shrinks until it leaves this share of the other folds for training. */
const LEAST_KEPT = 0.5;

/** Predicts each fold by universal kriging from the readings beyond `bufferOf` its own. */
export function crossValidate(
  rows: Rows,
  trend: Trend,
  folds: readonly number[][],
  bufferOf: (gapsM: number[]) => number,
  modelOf: (training: Sites) => PredictionModel,
): Validation | null {
  const sites = rowSites(rows, trend);
  // A fold may hold all the readings of one slope among several, which would then run wild.
  const priors = trend.startsM.length > 1 ? trend.startsM.map(() => 1 / 25) : [];
  const gaps = folds.map((fold) => {
    const [index, held] = [indexOf(fold.map((i) => sites[i])), new Set(fold)];
    return sites.map(({ point: [x, y] }, i) => {
      const nearest = sites[fold[index.neighbors(x, y, 1)[0]]].point;
      return held.has(i) ? -1 : Math.hypot(nearest[0] - x, nearest[1] - y);
    });
  });
  const bufferM = bufferOf(gaps.flat().filter((gapM) => gapM >= 0));
  const errors = folds.flatMap((fold, k) => {
    const training = mergedSites(
      subset(
        rows,
        [...sites.keys()].filter((i) => gaps[k][i] > bufferM),
      ),
      trend,
    );
    const heard = new Set(training.all.map(({ group }) => group));
    const tests = fold.map((i) => sites[i]).filter(({ group }) => heard.has(group));
    const found =
      training.all.length < 10 + heard.size
        ? null
        : unlessRefused(() =>
            blend(
              training,
              modelOf(training),
              polarPlacing(rows, trend.minDistanceM),
              trend.hasOffsets,
              priors,
            ).at(tests),
          );
    return (found ?? []).map(({ mean, trend, variance }, i) => {
      const level = tests[i].columns[tests[i].columns.length - 1];
      return {
        square: (level - mean) ** 2,
        ofTrend: (level - trend) ** 2,
        ratio: (level - mean) ** 2 / variance,
      };
    });
  });
  if (errors.length === 0) return null;
  const meanOf = (pick: (error: (typeof errors)[number]) => number) => sampleMean(errors.map(pick));
  return {
    rows: errors.length,
    folds: folds.length,
    bufferM,
    rmseDb: Math.sqrt(meanOf(({ square }) => square)),
    trendRmseDb: Math.sqrt(meanOf(({ ofTrend }) => ofTrend)),
    meanSquaredZ: meanOf(({ ratio }) => ratio),
    coverage: meanOf(({ ratio }) => Number(ratio <= 1.96 ** 2)),
  };
}

/** Random folds would leave a neighbour beside every held-out reading, and flatter the map. So they are blocks, with a buffer. */
export function validateBlocks(
  all: Rows,
  trend: Trend,
  best: Trial,
  outdoor: OutdoorModel | null,
  { signal }: Watchers,
): Validation | null {
  const places = all.points ?? [];
  const order = [...places.keys()].sort(
    (i, j) =>
      places[i][0] - places[j][0] ||
      places[i][1] - places[j][1] ||
      all.groups[i] - all.groups[j] ||
      all.rssDbm[i] - all.rssDbm[j],
  );
  const rows = subset(all, thinned(order, MAX_ROWS));
  if (!rows.points || rows.points.length < 2 * BLOCKS) return null;
  const blocks = blocksOf([...rows.points.keys()], rows.points, BLOCKS);
  const folds = Array.from({ length: FOLDS }, (_, fold) =>
    blocks.filter((_, k) => k % FOLDS === fold).flat(),
  );
  const bufferOf = (gapsM: number[]) =>
    Math.min(2 * Math.exp(best.at[0]), sampleQuantile(gapsM, 1 - LEAST_KEPT));
  const placing = polarPlacing(rows, trend.minDistanceM);
  const start = best.at.with(1, Math.max(0.1, Math.abs(best.at[1])));
  const refit = (training: Sites) =>
    outdoor && placing
      ? { fit: { outdoorModel: refitOutdoor(training, placing, trend.hasOffsets, outdoor, { signal }) } }
      : parametersOf(
          likelihoodSurface(training, trend.hasOffsets, true, { signal }).climb(
            best.kind,
            start,
            [0, 1],
            0.5,
          ),
        );
  return crossValidate(rows, trend, folds, bufferOf, refit);
}
