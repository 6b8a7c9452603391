// Every method is tuned, and its ellipses are sized, on rows whose places are held out of the survey.
import type { Point } from "@shadowfield/core";
import { avalanche, type Watchers } from "@shadowfield/core/parts";
import { sampleMean } from "@shadowfield/numerics";
import { groupedBy } from "@shadowfield/numerics/parts";
import type { Flag } from "../api.js";
import type { FingerprintSettings } from "./api.js";
import { cellsOf, gapBetween, spreadOver } from "./places.js";
import { knownIn, onlyColumns, type Row, type Scan, type Survey } from "./survey.js";

/** A symmetric 2 × 2 matrix, in square metres. */
export type Spread = readonly [xx: number, xy: number, yy: number];

export interface Guess {
  readonly at: Point;
  /** The method's own idea of its error, on no particular scale. */
  readonly spread: Spread;
  /** The share of belief in each layer. */
  readonly layers: ReadonlyMap<number, number>;
  readonly flags?: readonly Flag[];
}

/** Gives a guess for each of the settings. The scan holds at least one reading, and only of known transmitters. */
export type Estimator = (scan: Scan, settings: readonly FingerprintSettings[]) => Guess[];

export interface Method {
  /** The settings to choose from. Of equals the first wins. */
  readonly choices: readonly FingerprintSettings[];
  /** @param dropped - A column that is left out with its sender. */
  fit(rows: readonly Row[], dropped: number | null): Estimator;
}

export interface Fold {
  readonly rows: readonly Row[];
  readonly dropped: number | null;
  readonly queries: readonly Row[];
}

/**
 * A floor is held out in about this many blocks. Rows along a track share their errors, so holding out single rows
 * would promise an accuracy that a new visit does not get.
 */
export const BLOCKS = 100;
const MOST_QUERIES = 900;
/** Rows beyond this many from one block add little to the estimate of the error. */
const MOST_FROM_BLOCK = 12;

export const byLayer = (rows: readonly Row[]) => groupedBy(rows, ({ layer }) => layer);

export function blockFolds({ rows }: Survey): Fold[] {
  const blocks = [...byLayer(rows)]
    .flatMap(([, layer]) => cellsOf(layer, BLOCKS))
    .map((block, i) => ({ block, order: avalanche(i + 1) }))
    .sort((a, b) => a.order - b.order)
    .map(({ block }) => block);
  // A small survey can afford more folds, and suffers more from the loss of each.
  const count = Math.min(blocks.length, rows.length > 400 ? 8 : 20);
  const perBlock = Math.min(MOST_FROM_BLOCK, Math.ceil(MOST_QUERIES / blocks.length));
  return Array.from({ length: count }, (_, fold) => ({
    rows: blocks.filter((_, i) => i % count !== fold).flat(),
    dropped: null,
    queries: blocks
      .filter((_, i) => i % count === fold && i < MOST_QUERIES)
      .flatMap((block) => spreadOver(block, perBlock))
      .map((row) => ({ ...row, ...onlyColumns(row, (column) => column !== row.sender) })),
  }));
}

/** Leaves out one access point at a time, row and column (Agrawal and Patwari 2011, section 1.2.2). */
export function senderFolds({ rows }: Survey): Fold[] {
  return spreadOver([...groupedBy(rows, ({ sender }) => sender)], BLOCKS).map(([dropped, own]) => {
    const without = (row: Row) => ({ ...row, ...onlyColumns(row, (column) => column !== dropped) });
    return {
      get rows() {
        return rows.filter(({ sender }) => sender !== dropped).map(without);
      },
      dropped,
      queries: spreadOver(own, MOST_FROM_BLOCK).map(without),
    };
  });
}

/** A held-out row, and where it was put. */
export interface Trial {
  readonly truth: Row;
  readonly guess: Guess;
}

/** For each of the method's choices, its trials. Every method tries the same rows in the same order. */
export function crossValidate(
  method: Method,
  folds: readonly Fold[],
  { onProgress, signal }: Watchers = {},
): Trial[][] {
  const trials = method.choices.map((): Trial[] => []);
  for (const [done, { rows, dropped, queries }] of folds.entries()) {
    signal?.throwIfAborted();
    const isKnown = knownIn(rows);
    let estimator: Estimator | undefined;
    for (const truth of queries) {
      const scan = onlyColumns(truth, isKnown);
      if (scan.heard.length === 0) continue;
      estimator ??= method.fit(rows, dropped);
      estimator(scan, method.choices).forEach((guess, k) => trials[k].push({ truth, guess }));
    }
    onProgress?.({ stage: "held-out parts of the survey", done: done + 1, total: folds.length });
  }
  return trials;
}

export const meanErrorOf = (trials: readonly Trial[]) =>
  trials.length > 0 ? sampleMean(trials.map(({ truth, guess }) => gapBetween(truth.at, guess.at))) : 0;

export const indexOfLeast = (values: readonly number[]) =>
  values.reduce((best, value, i) => (value < values[best] ? i : best), 0);

/** The first choice whose mean error is within a share `tolerance` of the least. */
export function bestOf(choices: readonly FingerprintSettings[], trials: readonly Trial[][], tolerance = 0) {
  const errors = trials.map(meanErrorOf);
  const best = errors.findIndex((error) => error <= (1 + tolerance) * Math.min(...errors));
  return { settings: choices[best], trials: trials[best] };
}
