// Pushes toward the ways in which one thing makes a sum high. Each finds the level that its mechanism alone reaches
// with the probability in question, and gives every cell or site the shift that takes it there, as often as that happens.
import { findRoot, normalCdf } from "@shadowfield/numerics";
import type { CellField } from "../build/field.js";
import { type CellModel, type Clusters, type FocusedPush, tabulate, total } from "../model.js";

/** A shift of more standard deviations than this is never worth a trial. */
const MAX_SHIFT = 8.5;
/** Nor is a site that is picked less often than this. */
const LEAST_CHANCE = 1e-9;
const LEAST_SD = 1e-3;
/** About this much of a rare level's deviate is due to a cluster's place, and not to its shadowing. */
const PLACE_DEVIATE = 0.5;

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
  deviate: number,
  presence?: Float64Array,
): FocusedPush | undefined {
  const probability = normalCdf(-deviate);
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
    kept[k] > 0
      ? Math.log(probabilities[k] / (presence?.[k] ?? 1)) - (slope ** 2 * variances[k]) / 2
      : -Infinity,
  );
  return { kind, probabilities, slopes, offsets };
}

/** One interferer is strong. `gainVariance` is that of the normal that stands for its gains. */
export function devicePush(
  { devices, clusters, variances: ofCells }: CellModel,
  gainVariance: number,
  deviate: number,
) {
  const { probabilities, levels, cells, loadings, residualSds } = devices.sites;
  const counts = probabilities.map((chance) => devices.size * chance);
  const variances = residualSds.map(
    (sd, k) =>
      sd ** 2 + loadings[k] ** 2 * ofCells[cells[k]] + (clusters?.sharedSds[k] ?? 0) ** 2 + gainVariance,
  );
  return focusOn("device", { counts, levels, rises: variances.map(Math.sqrt), variances }, deviate, counts);
}

/**
 * How the sum of the `powers` of some cells rises with the value of each, as a straight line through `deviate`.
 * All of them share a normal of variance `shared` besides.
 */
function patchesOf(
  field: CellField,
  cells: Int32Array,
  powers: Float64Array,
  shared: number,
  deviate: number,
): Candidates {
  const size = field.variances.length;
  const variances = tabulate(cells.length, (k) => field.variances[cells[k]] + shared);
  const [counts, levels, rises] = [0, 1, 2].map(() => new Float64Array(cells.length));
  for (let k = 0; k < cells.length; k++) {
    const sd = Math.max(LEAST_SD, Math.sqrt(variances[k]));
    let [sum, rise, twins] = [1e-300, 0, 0];
    for (let m = 0, row = cells[k] * size; m < cells.length; m++) {
      const pull = (field.covariance[row + cells[m]] + shared) / sd;
      // Given this cell's value, the other varies less about its higher median.
      const power = pull === 0 ? powers[m] : powers[m] * Math.exp(pull * (deviate - pull / 2));
      const square = pull > 0 ? Math.min(1, (pull * pull) / variances[m]) : 0;
      sum += power;
      rise += power * pull;
      twins += square * square * square * square;
    }
    // Cells that are nearly one and the same count once between them.
    counts[k] = 1 / Math.max(1, twins);
    rises[k] = rise / sum;
    levels[k] = Math.log(sum) - deviate * rises[k];
  }
  return { counts, levels, rises, variances };
}

/** The field is high about one cell. `shares` are the cells' shares of a typical sum. */
export function patchPush(field: CellField, shares: Float64Array, deviate: number) {
  if (field.variances.every((variance) => variance < LEAST_SD ** 2)) return undefined;
  const cells = new Int32Array(shares.length).map((_, c) => c);
  return focusOn("patch", patchesOf(field, cells, shares, 0, deviate), deviate);
}

/** One cluster is near, and the field is high about one of its cells. */
export function clusterPush(field: CellField, { size, sites, spots }: Clusters, deviate: number) {
  const [counts, levels, rises, variances, presence] = [0, 1, 2, 3, 4].map(
    () => new Float64Array(spots.cells.length),
  );
  sites.probabilities.forEach((chance, k) => {
    const [from, to] = [spots.starts[k], spots.starts[k + 1]];
    const [cells, powers] = [spots.cells.subarray(from, to), spots.powers.subarray(from, to)];
    const own = patchesOf(field, cells, powers, sites.residualSds[k] ** 2, deviate - PLACE_DEVIATE);
    counts.set(
      own.counts.map((count) => count * size * chance),
      from,
    );
    levels.set(own.levels, from);
    rises.set(own.rises, from);
    variances.set(own.variances, from);
    presence.fill(size * chance, from, to);
  });
  return focusOn("cluster", { counts, levels, rises, variances }, deviate, presence);
}
