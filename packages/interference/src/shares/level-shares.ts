// The shares of a high level are averages over the trials that reach it, which a short weighted run has plenty of.
import { childSeed, type Seed } from "@shadowfield/core";
import type { Cells } from "../cells/builder.js";
import { total } from "../cells/model.js";
import { cellEngine } from "../cells/trial/trials.js";

/** The trials are dealt out to this many batches, whose spread gives the standard errors. */
const BATCHES = 16;
export const SHARE_TRIALS = 3072;

/**
 * For each batch, the weighted sum of each source's share of the trials at or above the level. The sources are the
 * model's sites, then its cells' pools.
 */
export function sourceSums({ model, mixture }: Cells, levelMw: number, seed: Seed): Float64Array[] {
  const sites = model.devices.sites.levels.length;
  const sums = Array.from({ length: BATCHES }, () => new Float64Array(sites + model.cellCount));
  let done = 0;
  cellEngine(model, mixture, childSeed(seed, "shares"), {
    tracksSources: true,
    observe({ sources, poolScale }, power, weight) {
      const batch = sums[done++ % BATCHES];
      // Single precision must not lose a level that the sum takes exactly.
      if (!sources || !(power > 0) || model.referenceMw * power < (1 - 1e-5) * levelMw) return;
      const scale = weight / power;
      for (let k = 0; k < sites; k++) batch[k] += scale * sources.sites[k];
      for (let c = 0; c < model.cellCount; c++) batch[sites + c] += scale * poolScale * sources.cells[c];
    },
  })(0, SHARE_TRIALS);
  return sums;
}

/** The share of each of `count` groups of nodes, with its standard error. Nodes split their source's by `fractions`. */
export function levelShares(
  sums: readonly Float64Array[],
  { sourceOf, fractions }: { sourceOf: Int32Array; fractions: Float64Array },
  groupOf: Int32Array,
  count: number,
): { shares: Float64Array; errors: Float64Array } {
  const batches = sums.map((batch) => {
    const groups = new Float64Array(count);
    for (let i = 0; i < groupOf.length; i++) groups[groupOf[i]] += fractions[i] * batch[sourceOf[i]];
    return groups;
  });
  const weights = batches.map((groups) => total(groups));
  const all = total(weights);
  const [shares, errors] = [new Float64Array(count), new Float64Array(count)];
  for (let group = 0; group < count; group++) {
    let squares = 0;
    for (let b = 0; b < BATCHES; b++) shares[group] += batches[b][group] / all;
    for (let b = 0; b < BATCHES; b++) squares += (batches[b][group] - shares[group] * weights[b]) ** 2;
    errors[group] = Math.sqrt((squares * BATCHES) / (BATCHES - 1)) / all;
  }
  return { shares, errors };
}
