import {
  type LongRunOptions,
  numberField,
  type Point,
  randomStreams,
  type Seed,
  withDefault,
} from "@shadowfield/core";
import { longRunFields, objectField, seedField } from "@shadowfield/core/parts";
import { eigenvalues, isSemidefinite } from "@shadowfield/linalg";
import type { CorrelationInput, CorrelationModel, Dimensions } from "../api.js";
import { correlationModel } from "../catalogue.js";
import { entriesOn } from "../matrix.js";
import { pairOf, pathOf } from "../path-pair.js";
import { dependenceOf, needsSharedEnd } from "./dependence.js";
import { batchesFor, type Terrain } from "./layouts.js";
import { lengthScales, profileAlong, scalesOf, TO_ONE_OVER_E, valueOf } from "./probe.js";
import { leastEigenvalue, nudged, repeatedUntilNegative, tidyWitness, type Witness } from "./witness.js";

/** Where and how hard to look. */
export interface SearchOptions extends LongRunOptions {
  /** Default 2. A model of angles needs a plane, so for it 1 means 2. */
  readonly dimensions?: Dimensions;
  /** The largest layout, from 2 to 1000. Default 1000, which takes a second or two. */
  readonly maxPoints?: number;
  /** For the random layouts. Default 1, so that a verdict can be repeated. */
  readonly seed?: Seed;
}

/** What a search covered. */
export interface SearchExtent {
  readonly seed: Seed;
  /** How many were tested. */
  readonly layouts: number;
  /** How many more were left out, because the model is undefined on them. */
  readonly skipped: number;
  /** The most points in a layout that was tried. */
  readonly largestLayout: number;
}

/** The outcome of {@link findWitness}. */
export interface Search extends SearchExtent {
  /** `null` proves nothing. */
  readonly witness: Witness | null;
}

export const dimensionsField = withDefault(numberField({ integer: true, min: 1, max: 3 }), 2);

export const searchFields = {
  dimensions: dimensionsField,
  maxPoints: withDefault(numberField({ integer: true, min: 2, max: 1000 }), 1000),
  seed: withDefault(seedField, 1),
  ...longRunFields,
};

/** A hundred times the usual allowance, since a user's function has rounding of its own. */
const toleranceFor = (size: number) => 1e-10 * (size + 10);
/** A witness this negative ends the search. A fainter one does once the small layouts are through. */
const CLEAR = -0.005;
const SMALL = 64;

export const spaceFor = (model: CorrelationModel, dimensions: number) =>
  (dimensions === 1 && needsSharedEnd(model) ? 2 : dimensions) as Dimensions;

function terrainOf(model: CorrelationModel, dimensions: number): Terrain {
  const dependence = dependenceOf(model);
  const [x, y, z] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ].map((axis) => scalesOf(profileAlong(model, axis), [TO_ONE_OVER_E])[0]);
  const stretch = dependence === "offset" ? ([y / x || 1, z / x || 1] as const) : ([1, 1] as const);
  return { dependence, dimensions: spaceFor(model, dimensions), scalesM: lengthScales(model), stretch };
}

/** The matrix with another diagonal, or undefined if the model has no value for one of its pairs. */
function matrixOn(model: CorrelationModel, points: readonly Point[], diagonal: number) {
  const { size, entry } = entriesOn(model, points.map(pathOf));
  const matrix = { size, entry: (i: number, j: number) => (i === j ? diagonal : entry(i, j)) };
  try {
    return { ...matrix, isValid: isSemidefinite(matrix, { tolerance: toleranceFor(size) }) };
  } catch {
    return undefined;
  }
}

/**
 * Looks for a layout on which the model's matrix has a negative eigenvalue. It uses the function's values alone, and
 * finds the model's length scale by itself.
 * @example
 * findWitness(({ distanceM }) => Math.max(0, 1 - distanceM / 50)).witness?.points;
 */
export function findWitness(input: CorrelationInput, options: SearchOptions = {}): Search {
  const model = correlationModel(input);
  const { dimensions, maxPoints, seed, onProgress, signal } = objectField(searchFields).read(options, "");
  const terrain = terrainOf(model, dimensions);
  const batches = batchesFor(terrain, randomStreams(seed, "witness").at(0)).filter(
    ({ size }) => size <= maxPoints,
  );
  const extent = { seed, layouts: 0, skipped: 0, largestLayout: 0 };

  /** The layouts of a batch that fail, the worst first. */
  function failures(layouts: readonly Point[][], diagonal: number) {
    const failed = [];
    for (const points of layouts) {
      signal?.throwIfAborted();
      const matrix = matrixOn(model, points, diagonal);
      extent[matrix ? "layouts" : "skipped"]++;
      if (matrix) extent.largestLayout = Math.max(extent.largestLayout, points.length);
      if (!matrix || matrix.isValid) continue;
      const [least] = eigenvalues(matrix);
      // One that holds only exactly on a jump is the last choice.
      const isFirm = diagonal < 1 || leastEigenvalue(model, nudged(points, 1e-8)) < least / 2;
      failed.push({ points, score: isFirm ? least : 1e-6 * least });
      if (points.length > 200 && failed.length > 2) break;
    }
    return failed.sort((a, b) => a.score - b.score);
  }

  let best: { points: readonly Point[]; score: number } | undefined;
  for (const [done, { size, layouts }] of batches.entries()) {
    if (best && (best.score < CLEAR || size > SMALL)) break;
    onProgress?.({ stage: "kinds of layout", done, total: batches.length });
    const [worst] = failures(layouts(), 1);
    // A larger layout must be clearly better to be worth its points.
    if (worst && (!best || worst.score < Math.max(CLEAR, 3 * best.score))) best = worst;
  }

  /** A nugget lifts every eigenvalue by the same amount. A layout that fails without it fails with it, once repeated. */
  function underNugget(): readonly Point[] | undefined {
    const [scaleM] = terrain.scalesM;
    const peak = valueOf(model, pairOf([7 * scaleM, 0], [(7 + 1e-7) * scaleM, 0]));
    if (!(peak < 0.99)) return undefined;
    const [easiest] = batches
      .filter(({ size }) => size <= SMALL)
      .flatMap(({ layouts }) => failures(layouts(), peak).slice(0, 1))
      .map(({ points, score }) => ({ points, needed: (points.length * (1 - peak)) / -score }))
      .sort((a, b) => a.needed - b.needed);
    return easiest?.needed < maxPoints ? repeatedUntilNegative(model, easiest.points, maxPoints) : undefined;
  }

  const points = best?.points ?? underNugget();
  return { witness: points ? tidyWitness(model, points) : null, ...extent };
}
