import { cached, type Watchers } from "@shadowfield/core/parts";
import { correlationModel, type DistanceModel, type ModelDescription } from "@shadowfield/correlation";
import {
  cliquesOf,
  type Covariance,
  likelihoodOf,
  regress,
  type Regression,
  type ShapeTable,
  type Sites,
  stretched,
  tabulated,
  unwhitened,
  whitener,
} from "@shadowfield/kriging/parts";
import type { FittedKind } from "@shadowfield/model";
import { newtonMinimize } from "@shadowfield/numerics/parts";
import { interleaved } from "../likelihood/interleaved.js";
import { distanceBetween, extentOf, thinned } from "../rows.js";
import { FAMILIES } from "./families.js";

/** The likelihood at one covariance, with the trend and the total variance at their best. */
export interface Trial {
  readonly kind: FittedKind;
  /** ln decorrelation distance, the angle whose squared sine is the nugget's share, and the family's own. */
  readonly at: readonly number[];
  readonly logLikelihood: number;
  readonly variance: number;
  readonly freedom: number;
  readonly sigmaDb: number;
  readonly nuggetDb: number;
  readonly regression: Regression;
}

/** The angle makes a nugget of 0 an ordinary point of the search. The floor keeps smooth models regular. */
const LEAST_SHARE = 3e-6;
export const MAX_ANGLE = 1.55;
/** A search uses about this many sites of a larger survey. */
const SEARCH_SITES = 30_000;

export const modelOf = ({ kind, at }: Pick<Trial, "kind" | "at">): ModelDescription =>
  FAMILIES[kind].modelAt(Math.exp(at[0]), at.slice(2));
const shapeOf = (model: ModelDescription) => (correlationModel(model) as DistanceModel).at;

/** The likelihood of a survey as a function of its covariance. With several `parts`, they count as independent surveys. */
export function likelihoodSurface(
  sites: Sites,
  hasOffsets: boolean,
  isRestricted: boolean,
  { onProgress, signal }: Watchers,
  parts = 1,
) {
  const { all, groupCount, repeatVariance } = sites;
  const every = interleaved(all, parts).flatMap((part) => cliquesOf(part, "search"));
  // Each clique is a proper conditional density, so any share of them is a likelihood. The coarse ones carry the long distances.
  const coarse = Math.min(every.length, 600);
  const cliques =
    all.length > SEARCH_SITES
      ? [
          ...every.slice(0, coarse),
          ...thinned(every.slice(coarse), Math.ceil((every.length * SEARCH_SITES) / all.length)),
        ]
      : every;
  const whiten = whitener(cliques, groupCount, true);
  const plain = regress(unwhitened(all, groupCount), hasOffsets);
  const repeatShare = Math.min(1, (repeatVariance * all.length) / plain.squares);
  const mostRepeats = all.reduce((most, { count }) => Math.max(most, count), 0);
  const tables = new Map<string, ShapeTable>();
  const extentM = extentOf(all.map(({ place }) => place));
  const isLarge = all.length > 1000;
  let done = 0;

  function trialWith(
    kind: FittedKind,
    at: readonly number[],
    shape: Covariance["shape"],
    whitenWith = whiten,
  ): Trial {
    onProgress?.({ stage: "likelihoods", done, total: Math.max(400, ++done + 20) });
    signal?.throwIfAborted();
    const share = Math.sin(at[1]) ** 2;
    const whitened = whitenWith({
      sill: 1 - share,
      shape,
      noiseOf: ({ count }) => LEAST_SHARE + share + repeatShare * (1 / count - 1 / mostRepeats),
    });
    const regression = regress(whitened, hasOffsets);
    const { variance, ...rest } = likelihoodOf(whitened, regression, isRestricted);
    const nuggetVariance = Math.max(0, share * variance - repeatVariance / mostRepeats) + repeatVariance;
    return {
      kind,
      at,
      ...rest,
      variance,
      sigmaDb: Math.sqrt((1 - share) * variance),
      nuggetDb: Math.sqrt(nuggetVariance),
      regression,
    };
  }
  const tableAt = (kind: FittedKind, at: readonly number[]) =>
    stretched(
      cached(tables, `${kind} ${at.slice(2)}`, 12, () =>
        tabulated(shapeOf(modelOf({ kind, at: at.with(0, 0) })), 1),
      ),
      at[0],
    );
  const trialAt = (kind: FittedKind, at: readonly number[]) => trialWith(kind, at, tableAt(kind, at));
  const boundsOf = (kind: FittedKind): readonly (readonly [number, number])[] => [
    [Math.log(extentM / 1e6), Math.log(100 * extentM)],
    [-MAX_ANGLE, MAX_ANGLE],
    ...FAMILIES[kind].bounds,
  ];

  /** The best trial over the coordinates in `free`, from `start`. */
  function climb(
    kind: FittedKind,
    start: readonly number[],
    free = [...start.keys()],
    tolerance = isLarge ? 0.05 : 1e-4,
  ): Trial {
    let best: Trial | undefined;
    const bounds = boundsOf(kind);
    function cost(moved: readonly number[]): number {
      const trial = trialAt(
        kind,
        start.map((x, axis) => moved[free.indexOf(axis)] ?? x),
      );
      const isInside = trial.at.every((x, axis) => x >= bounds[axis][0] && x <= bounds[axis][1]);
      if (!best || (isInside && trial.logLikelihood > best.logLikelihood)) best = trial;
      return -trial.logLikelihood;
    }
    newtonMinimize(
      cost,
      free.map((axis) => start[axis]),
      { tolerance, step: isLarge ? 0.01 : 0.003, bounds: free.map((axis) => bounds[axis]) },
    );
    return best as Trial;
  }

  /** The same covariance with every site, larger cliques, and the model's own formula where that is quick. */
  function refined({ kind, at }: Trial): Trial & { readonly isExact: boolean } {
    const [final, shape] = [cliquesOf(all, "answer"), shapeOf(modelOf({ kind, at }))];
    const trial = trialWith(
      kind,
      at,
      isLarge ? tableAt(kind, at) : (a, b) => shape(distanceBetween(a, b)),
      whitener(final, groupCount),
    );
    return { ...trial, isExact: final.every(({ given }) => given === 0) };
  }
  return { extentM, size: all.length, isLarge, boundsOf, trialAt, climb, refined };
}

export type Surface = ReturnType<typeof likelihoodSurface>;
