// Correlated links as independent innovations: each link less what a few similar earlier ones predict of it
// (Vecchia 1988). Moving a node then changes few innovations, at any size of network.
import type { Point } from "@shadowfield/core";
import { BlockFactor, innovationWeights } from "@shadowfield/kriging/parts";
import { distanceBetween } from "../../geometry.js";
import type { LinkCovariance, Pair } from "../../link-covariance.js";
import { pairKey } from "../network.js";

const PARENTS = 12;
const NEAR_NODES = 7;
/** The positions are uncertain, so no link is taken as known from the others to better than a tenth of its spread. */
const LEAST_SHARE = 0.01;

/** The innovation of link i is Σ `weights[k]` × the residual of `links[k]`, over its row. It has unit variance. */
export type Whitening = readonly { readonly links: readonly number[]; readonly weights: readonly number[] }[];

export const independence = (count: number): Whitening =>
  Array.from({ length: count }, (_, link) => ({ links: [link], weights: [1] }));

function nearestTo(positions: readonly Point[], node: number): { node: number; gap: number }[] {
  const nearest: { node: number; gap: number }[] = [];
  positions.forEach((position, other) => {
    const gap = distanceBetween(positions[node], position);
    if (nearest.length === NEAR_NODES && gap >= nearest[NEAR_NODES - 1].gap) return;
    nearest.push({ node: other, gap });
    nearest.sort((p, q) => p.gap - q.gap).splice(NEAR_NODES);
  });
  return nearest;
}

/** For each link, those whose ends are nearest its own among the links that come before it in a scattered order. */
export function parentsOf(
  positions: readonly Point[],
  pairs: readonly Pair[],
  isTrusted: (link: number) => boolean,
): number[][] {
  const linkOf = new Map(pairs.map((pair, link) => [pairKey(pair), link]));
  const near = positions.map((_, node) => nearestTo(positions, node));
  const turnOf = (link: number) => (link * 0.6180339887498949) % 1;
  return pairs.map(({ a, b }, link) => {
    const gaps = new Map<number, number>();
    for (const p of near[a]) {
      for (const q of near[b]) {
        const other = linkOf.get(pairKey({ a: p.node, b: q.node }));
        if (other === undefined || turnOf(other) >= turnOf(link) || !isTrusted(other)) continue;
        gaps.set(other, Math.min(p.gap + q.gap, gaps.get(other) ?? Infinity));
      }
    }
    return [...gaps]
      .sort((p, q) => p[1] - q[1])
      .slice(0, PARENTS)
      .map(([other]) => other);
  });
}

export function whiteningOf(
  parents: readonly (readonly number[])[],
  covariance: LinkCovariance,
  wanted: readonly number[] = [...parents.keys()],
): Whitening {
  const factor = new BlockFactor(PARENTS + 1);
  return wanted.map((link) => {
    const links = [...parents[link], link];
    return { links, weights: innovationWeights(links, covariance, LEAST_SHARE, factor) };
  });
}

export function innovationOf({ links, weights }: Whitening[number], residuals: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < links.length; k++) sum += weights[k] * residuals[links[k]];
  return sum;
}
