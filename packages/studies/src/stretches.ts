import { type Field, numberField } from "@shadowfield/core";
import { objectField, requireNumber } from "@shadowfield/core/parts";
import type { StudyShare } from "./api.js";
import type { Case } from "./study.js";

/** The trials of one scenario from number `first` up to, but without, `end`. */
export interface Stretch {
  readonly of: Case;
  readonly first: number;
  readonly end: number;
}

export const MAX_SHARDS = 100_000;

export const shareField: Field<StudyShare> = {
  read(value, path) {
    const whole = numberField({ integer: true, min: 1, max: MAX_SHARDS });
    const share = objectField<StudyShare>({ index: whole, count: whole }).read(value, path);
    requireNumber(`${path}.index`, share.index, { max: share.count });
    return share;
  },
  schema: {},
};

export const WHOLE: StudyShare = { index: 1, count: 1 };

export const trialsIn = (stretches: readonly Stretch[]) =>
  stretches.reduce((sum, { first, end }) => sum + end - first, 0);

export const costNsOf = (stretches: readonly Stretch[]) =>
  stretches.reduce((sum, { of, first, end }) => sum + of.costNs * (end - first), 0);

/**
 * Lays the scenarios end to end by their cost, and cuts that into equal shares. A share so touches few scenarios,
 * which keeps both the planning and the files down to about one for each scenario and one for each share.
 */
export function stretchesOf(cases: readonly Case[], { index, count }: StudyShare): Stretch[] {
  const totalNs = cases.reduce((sum, { costNs, trials }) => sum + costNs * trials, 0);
  const cutNs = (k: number) => (k === count ? Infinity : (totalNs * k) / count);
  const stretches: Stretch[] = [];
  let startNs = 0;
  for (const one of cases) {
    const trialAt = (k: number) =>
      Math.max(0, Math.min(one.trials, Math.round((cutNs(k) - startNs) / one.costNs)));
    const [first, end] = [trialAt(index - 1), trialAt(index)];
    if (first < end) stretches.push({ of: one, first, end });
    startNs += one.costNs * one.trials;
  }
  return stretches;
}

/** A piece is not worth a file or a thread of its own below this. */
const LEAST_PIECE_NS = 0.2e9;
const MOST_PIECES_A_THREAD = 50;

/** Cuts work into pieces that shrink toward the end, so that threads finish together although the costs are guesses. */
export function piecesOf(stretches: readonly Stretch[], threads: number): Stretch[] {
  if (threads === 1) return [...stretches];
  let leftNs = costNsOf(stretches);
  const leastNs = Math.max(LEAST_PIECE_NS, leftNs / (MOST_PIECES_A_THREAD * threads));
  const pieces: Stretch[] = [];
  for (const { of, first: start, end } of stretches) {
    for (let first = start; first < end;) {
      const size = Math.ceil(Math.max(leastNs, leftNs / (2 * threads)) / of.costNs);
      const stop = end - first < 1.5 * size ? end : first + size;
      pieces.push({ of, first, end: stop });
      leftNs -= of.costNs * (stop - first);
      first = stop;
    }
  }
  return pieces;
}

/** Whole numbers in rising order, with runs joined: 1-3,7. */
export function runsText(numbers: readonly number[]): string {
  const starts = numbers.filter((number, k) => numbers[k - 1] !== number - 1);
  const ends = numbers.filter((number, k) => numbers[k + 1] !== number + 1);
  return starts.map((start, k) => (start === ends[k] ? start : `${start}-${ends[k]}`)).join(",");
}
