import { BlockFactor, rowStart } from "./block-factor.js";

/**
 * The weights that turn a value and its parents into an innovation of unit variance, for sites of any kind.
 * @param members - The parents, and last the value itself.
 * @param leastShare - No value is taken as known from the others to better than this share of its variance.
 */
export function innovationWeights<Member>(
  members: readonly Member[],
  covariance: (first: Member, second: Member) => number,
  leastShare: number,
  factor: BlockFactor,
): number[] {
  members.forEach((member, i) => {
    for (let j = 0; j < i; j++) factor.lower[rowStart(i) + j] = covariance(member, members[j]);
    const variance = covariance(member, member);
    factor.setPivot(i, Math.max(variance - factor.eliminate(rowStart(i), i), leastShare * variance, 1e-12));
  });
  const last = members.length - 1;
  const weights = members.map(() => -1);
  factor.predictionWeights(last, weights);
  return weights.map((weight) => -weight * factor.inverses[last]);
}
