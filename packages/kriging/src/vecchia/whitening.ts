import type { Covariance } from "../covariance.js";
import { squareBetween } from "../geometry.js";
import { lookUp, slotOf } from "../shape-table.js";
import type { Site } from "../sites.js";
import { BlockFactor, rowStart } from "./block-factor.js";
import type { Clique } from "./cliques.js";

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

/**
 * Returns a function that whitens the sites' columns under any covariance.
 * @param isRepeated - Keeps the distances, for a search that tries many covariances.
 */
export function whitener(cliques: readonly Clique[], groupCount: number, isRepeated = false) {
  const width = cliques[0].sites[0].columns.length;
  const most = cliques.reduce((size, { sites }) => Math.max(size, sites.length), 0);
  const kept = isRepeated ? cliques.map(slotsIn) : undefined;
  // After the factor comes a row for each column.
  const start = rowStart(most);
  const factor = new BlockFactor(most, width * most);
  const { lower } = factor;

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
        const left = Math.max(noise, 1e-10 * sill, sill + noise - factor.eliminate(row, i));
        factor.setPivot(i, left);
        if (i >= given) logDeterminant += Math.log(left);
        for (let a = 0; a < width; a++) lower[start + a * most + i] = sites[i].columns[a];
      }
      for (let a = 0; a < width; a++) factor.eliminate(start + a * most, size);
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
