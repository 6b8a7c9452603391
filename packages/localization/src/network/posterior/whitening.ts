// Correlated links as independent innovations: each link less what a few similar earlier ones predict of it
// (Vecchia 1988). Moving a node then changes few innovations, at any size of network.
import type { Point } from "@shadowfield/core";
import { distanceBetween } from "../../geometry.js";
import type { LinkCovariance, Pair } from "../../link-covariance.js";
import { pairKey } from "../network.js";

const PARENTS = 12;
const NEAR_NODES = 7;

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

/** The last row of the inverse Cholesky factor of the covariance of the parents and the link. */
function rowOf(links: readonly number[], covariance: LinkCovariance, lower: Float64Array): number[] {
  const size = links.length;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = covariance(links[i], links[j]);
      let rest = entry;
      for (let k = 0; k < j; k++) rest -= lower[i * size + k] * lower[j * size + k];
      // The positions are uncertain, so no link is taken as known from the others to better than a tenth of its spread.
      lower[i * size + j] =
        i === j ? Math.sqrt(Math.max(rest, 0.01 * entry, 1e-12)) : rest / lower[j * size + j];
    }
  }
  const weights = links.map(() => 0);
  for (let i = size - 1; i >= 0; i--) {
    let rest = i === size - 1 ? 1 : 0;
    for (let k = i + 1; k < size; k++) rest -= lower[k * size + i] * weights[k];
    weights[i] = rest / lower[i * size + i];
  }
  return weights;
}

export function whiteningOf(
  parents: readonly (readonly number[])[],
  covariance: LinkCovariance,
  wanted: readonly number[] = [...parents.keys()],
): Whitening {
  const lower = new Float64Array((PARENTS + 1) ** 2);
  return wanted.map((link) => {
    const links = [...parents[link], link];
    return { links, weights: rowOf(links, covariance, lower) };
  });
}

export function innovationOf({ links, weights }: Whitening[number], residuals: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < links.length; k++) sum += weights[k] * residuals[links[k]];
  return sum;
}
