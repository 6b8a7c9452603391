import type { Point } from "@shadowfield/core";
import { squareBetween } from "../rows.js";
import type { Clique } from "./cliques.js";
import { lookUp, slotOf, type ShapeTable } from "./shape-table.js";
import type { Site } from "./sites.js";

/** `sill` times a correlation, plus each site's own error. */
export interface Covariance {
  readonly sill: number;
  readonly shape: ShapeTable | ((first: Point, second: Point) => number);
  noiseOf(site: Site): number;
}

/** What generalised least squares needs: for each transmitter, the products of its whitened columns. */
export interface Whitened {
  readonly count: number;
  readonly logDeterminant: number;
  readonly width: number;
  readonly grams: readonly Float64Array[];
}

function slotsIn({ sites }: Clique): Float64Array {
  const slots = new Float64Array((sites.length * (sites.length - 1)) / 2);
  for (let i = 0, k = 0; i < sites.length; i++)
    for (let j = 0; j < i; j++) slots[k++] = slotOf(squareBetween(sites[i].place, sites[j].place));
  return slots;
}

/** Turns the row at `row`, of `length` entries, into that of the Cholesky factor. Returns the sum of its squares. */
function eliminate(lower: Float64Array, inverses: Float64Array, row: number, length: number): number {
  let squares = 0;
  let j = 0;
  let above = 0;
  // Columns taken together share their loads, and their sums do not wait for each other.
  for (; j + 3 < length; above += 4 * j + 6, j += 4) {
    const above1 = above + j;
    const above2 = above1 + j + 1;
    const above3 = above2 + j + 2;
    let a = lower[row + j];
    let b = lower[row + j + 1];
    let c = lower[row + j + 2];
    let d = lower[row + j + 3];
    for (let k = 0; k < j; k++) {
      const known = lower[row + k];
      a -= known * lower[above + k];
      b -= known * lower[above1 + k];
      c -= known * lower[above2 + k];
      d -= known * lower[above3 + k];
    }
    lower[row + j] = a *= inverses[j];
    lower[row + j + 1] = b = (b - a * lower[above1 + j]) * inverses[j + 1];
    lower[row + j + 2] = c = (c - a * lower[above2 + j] - b * lower[above2 + j + 1]) * inverses[j + 2];
    d = d - a * lower[above3 + j] - b * lower[above3 + j + 1] - c * lower[above3 + j + 2];
    lower[row + j + 3] = d *= inverses[j + 3];
    squares = squares + (a * a + b * b) + (c * c + d * d);
  }
  for (; j + 1 < length; above += 2 * j + 1, j += 2) {
    let first = lower[row + j];
    let second = lower[row + j + 1];
    for (let k = 0; k < j; k++) {
      const known = lower[row + k];
      first -= known * lower[above + k];
      second -= known * lower[above + j + k];
    }
    lower[row + j] = first *= inverses[j];
    lower[row + j + 1] = second = (second - first * lower[above + 2 * j]) * inverses[j + 1];
    squares += first * first + second * second;
  }
  if (j === length) return squares;
  let last = lower[row + j];
  for (let k = 0; k < j; k++) last -= lower[row + k] * lower[above + k];
  lower[row + j] = last *= inverses[j];
  return squares + last * last;
}

/**
 * Returns a function that whitens the sites' columns under any covariance.
 * @param isRepeated - Keeps the distances, for a search that tries many covariances.
 */
export function whitener(cliques: readonly Clique[], groupCount: number, isRepeated = false) {
  const width = cliques[0].sites[0].columns.length;
  const most = cliques.reduce((size, { sites }) => Math.max(size, sites.length), 0);
  const kept = isRepeated ? cliques.map(slotsIn) : undefined;
  // The factor without its diagonal, row after row; then a row for each column.
  const start = (most * (most - 1)) / 2;
  const lower = new Float64Array(start + width * most);
  const inverses = new Float64Array(most);

  /** @param visit - Gets each explained site's last whitened column. */
  return ({ sill, shape, noiseOf }: Covariance, visit?: (site: Site, score: number) => void): Whitened => {
    const grams = Array.from({ length: groupCount }, () => new Float64Array(width * width));
    let [count, logDeterminant] = [0, 0];
    cliques.forEach((clique, c) => {
      const { sites, given } = clique;
      const size = sites.length;
      if (typeof shape === "function")
        for (let i = 0, k = 0; i < size; i++)
          for (let j = 0; j < i; j++) lower[k++] = sill * shape(sites[i].place, sites[j].place);
      else {
        const slots = kept?.[c] ?? slotsIn(clique);
        const { values, shift } = shape;
        for (let k = 0; k < slots.length; k++) lower[k] = sill * lookUp(values, shift, slots[k]);
      }
      for (let i = 0, row = 0; i < size; row += i++) {
        const noise = noiseOf(sites[i]);
        // No site can be known better than its own error, whatever rounding says.
        const left = Math.max(noise, 1e-10 * sill, sill + noise - eliminate(lower, inverses, row, i));
        inverses[i] = 1 / Math.sqrt(left);
        if (i >= given) logDeterminant += Math.log(left);
        for (let a = 0; a < width; a++) lower[start + a * most + i] = sites[i].columns[a];
      }
      for (let a = 0; a < width; a++) eliminate(lower, inverses, start + a * most, size);
      const gram = grams[sites[0].group];
      for (let i = given; i < size; i++) {
        for (let a = 0; a < width; a++)
          for (let b = 0; b < width; b++)
            gram[a * width + b] += lower[start + a * most + i] * lower[start + b * most + i];
        visit?.(sites[i], lower[start + (width - 1) * most + i]);
      }
      count += size - given;
    });
    return { count, logDeterminant, width, grams };
  };
}

/** Plain least squares: every site is independent, of variance 1. */
export function unwhitened(sites: readonly Site[], groupCount: number): Whitened {
  return whitener(
    sites.map((site) => ({ sites: [site], given: 0 })),
    groupCount,
  )({ sill: 0, shape: () => 0, noiseOf: () => 1 });
}
