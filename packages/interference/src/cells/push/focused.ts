// Pushes toward the ways in which one thing makes a sum high. Each finds the level that its mechanism alone reaches
// with the probability in question, and gives every cell or site the shift that takes it there, as often as that happens.
import { findRoot, normalCdf } from "@shadowfield/numerics";
import { type FocusedPush, type Population, tabulate, total } from "../model.js";

/** A shift of more standard deviations than this is never worth a trial. */
const MAX_SHIFT = 8.5;
/** Nor is a site that is picked less often than this. */
const LEAST_CHANCE = 1e-9;
const LEAST_SD = 1e-3;

/** Things whose level is `levels` + `rises` × t, with t a standard normal. */
interface Candidates {
  /** How many of each a trial has. */
  readonly counts: Float64Array;
  readonly levels: Float64Array;
  readonly rises: Float64Array;
  /** Of the deviation that is tilted. */
  readonly variances: Float64Array;
}

/** `presence` is how many of each the plain law gives a trial, where the push adds one. */
function focusOn(
  kind: FocusedPush["kind"],
  { counts, levels, rises, variances }: Candidates,
  probability: number,
  presence?: Float64Array,
): FocusedPush | undefined {
  const shiftAt = (level: number, k: number) => (level - levels[k]) / Math.max(LEAST_SD, rises[k]);
  const chanceAt = (level: number, k: number) => {
    const shift = shiftAt(level, k);
    return shift < MAX_SHIFT ? counts[k] * normalCdf(-shift) : 0;
  };
  if (!(total(counts) > 2 * probability)) return undefined;
  const chancesAt = (level: number) => tabulate(counts.length, (k) => chanceAt(level, k));
  const level = findRoot((at) => -Math.log(total(chancesAt(at)) / probability + 1e-6), 0, 1, 0.02);
  const chances = chancesAt(level);
  const least = LEAST_CHANCE * total(chances);
  const kept = chances.map((chance) => (chance > least ? chance : 0));
  const all = total(kept);
  if (!(all > 0)) return undefined;
  const probabilities = kept.map((chance) => chance / all);
  const slopes = variances.map((variance, k) =>
    kept[k] > 0 && variance > LEAST_SD ** 2 ? Math.max(0, shiftAt(level, k)) / Math.sqrt(variance) : 0,
  );
  const offsets = slopes.map((slope, k) =>
    kept[k] > 0 ? Math.log(probabilities[k] / (presence?.[k] ?? 1)) - (slope ** 2 * variances[k]) / 2 : -Infinity,
  );
  return { kind, probabilities, slopes, offsets };
}

/** One interferer, or one cluster, is strong. `variances` are those of the sites' levels. */
export function singlePush(
  kind: "device" | "cluster",
  { size, sites }: Population,
  variances: Float64Array,
  probability: number,
): FocusedPush | undefined {
  const counts = sites.probabilities.map((chance) => size * chance);
  return focusOn(kind, { counts, levels: sites.levels, rises: variances.map(Math.sqrt), variances }, probability, counts);
}

/**
 * The field is high about one cell. `shares` are the cells' shares of a typical sum, and `deviate` is the normal
 * one of the probability.
 */
export function patchPush(
  covariance: Float64Array,
  variances: Float64Array,
  shares: Float64Array,
  deviate: number,
): FocusedPush | undefined {
  const size = variances.length;
  const [counts, levels, rises] = [0, 1, 2].map(() => new Float64Array(size));
  for (let c = 0; c < size; c++) {
    const sd = Math.sqrt(variances[c]);
    if (sd < LEAST_SD) continue;
    let [sum, rise, twins] = [0, 0, 0];
    for (let d = 0; d < size; d++) {
      const pull = covariance[c * size + d] / sd;
      // Given this cell's value, the other varies less about its higher median.
      const power = pull === 0 ? shares[d] : shares[d] * Math.exp(pull * (deviate - pull / 2));
      const square = Math.min(1, pull ** 2 / variances[d] || 0);
      sum += power;
      rise += power * pull;
      twins += pull > 0 ? square * square * square * square : 0;
    }
    // Cells that are nearly one and the same count once between them.
    counts[c] = 1 / Math.max(1, twins);
    rises[c] = rise / sum;
    levels[c] = Math.log(sum) - deviate * rises[c];
  }
  return focusOn("patch", { counts, levels, rises, variances }, normalCdf(-deviate));
}
