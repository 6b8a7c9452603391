// Mean power says little of what matters in a typical trial, since a rare near interferer can hold most of it.
// These are rough shares of a typical sum. They decide where accuracy is spent, and never enter a result.
import { findRoot } from "@shadowfield/numerics";
import { total } from "../model.js";
import type { Gains } from "./gains.js";
import type { Nodes } from "./nodes.js";

/** Where strong interferers are few, a low sum is made of others. The shares of one this many nepers down count this much. */
const LOW_SUM = 3.5;
const LOW_PART = 0.3;

/** About E[min(1, e^X)] for a normal X of this mean and variance: Chernoff's bound, which is smooth and costs one exponential. */
export function cappedMean(mean: number, variance: number): number {
  if (mean >= 0) return 1;
  return Math.exp(mean < -variance ? mean + variance / 2 : -(mean * mean) / (2 * variance));
}

/** The level at which `sharesAt` adds up to 1, or to nearly the number of `terms` if there are fewer. */
export function balancedLevel(sharesAt: (level: number) => number, terms: number, start: number): number {
  const target = Math.min(1, 0.8 * terms);
  return findRoot((level) => -Math.log(Math.max(1e-300, sharesAt(level) / target)), start, 1, 0.02);
}

/** Each node's expected share of a sum at this level. No interferer, and no cluster, can have more than all of it. */
function sharesAt(nodes: Nodes, gains: Gains, level: number): Float64Array {
  const { size, probabilities, levels, sds, clusters } = nodes;
  const shares = new Float64Array(nodes.length);
  const [offset, ownVariance] = [gains.median - level, gains.whiteVariance + gains.upperVariance];
  for (let i = 0; i < shares.length; i++)
    shares[i] = size * probabilities[i] * cappedMean(levels[i] + offset, sds[i] ** 2 + ownVariance);
  for (let k = 0; clusters && k < clusters.probabilities.length; k++) {
    const [from, to] = [clusters.starts[k], clusters.starts[k + 1]];
    const excess = total(shares, from, to) / (clusters.count * clusters.probabilities[k]);
    for (let i = from; i < to && excess > 1; i++) shares[i] /= excess;
  }
  return shares;
}

/** The nodes' shares, which add up to 1, and ln of the typical sum in mW. */
export function typicalShares(nodes: Nodes, gains: Gains): { shares: Float64Array; level: number } {
  const { size, probabilities, levels, clusters } = nodes;
  let sum = 0;
  for (let i = 0; i < nodes.length; i++) sum += size * probabilities[i] * Math.exp(levels[i]);
  const terms = Math.min(size * total(probabilities), clusters?.count ?? Infinity);
  const level = balancedLevel((at) => total(sharesAt(nodes, gains, at)), terms, Math.log(sum));
  const [typical, low] = [level, level - LOW_SUM].map((at) => sharesAt(nodes, gains, at));
  const [allTypical, allLow] = [total(typical), total(low)];
  return {
    shares: typical.map((share, i) => ((1 - LOW_PART) * share) / allTypical + (LOW_PART * low[i]) / allLow),
    level,
  };
}
