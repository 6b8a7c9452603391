import { betaCdf, betaQuantile, studentQuantile } from "./beta.js";
import type { BlockHistogram } from "./block-histogram.js";
import { normalQuantile } from "./normal.js";
import { findCrossing } from "./roots.js";

/** The probability left outside a 95 % interval on each side. */
const TAIL = 0.025;

/** An estimate with its 95 % confidence interval. */
export interface IntervalEstimate {
  readonly value: number;
  readonly low: number;
  readonly high: number;
  /** How many independent samples would give the same standard error. */
  readonly effectiveSize: number;
}

/**
 * What the samples are worth for estimating the cdf at `value`, from the spread between groups: P(1 − P)/s².
 * `intervalSize` is smaller by (z/t)², which turns a binomial interval into one with Student's t
 * (Korn and Graubard 1998) and, unlike P ± t·s, stays inside (0, 1) in the tails.
 */
function worthAt(histogram: BlockHistogram, value: number) {
  const { size, groupSizes } = histogram;
  const counts = histogram.countsAtMost(value);
  const below = counts.reduce((sum, count) => sum + count);
  const cdf = below / size;
  if (groupSizes.length === 1) return { below, effectiveSize: size, intervalSize: size };
  const groups = groupSizes.filter((groupSize) => groupSize > 0).length;
  if (groups < 2) return { below, effectiveSize: 1, intervalSize: 1 };
  const scatter = counts.reduce((sum, count, g) => sum + (count - cdf * groupSizes[g]) ** 2, 0);
  const variance = (scatter * groups) / (groups - 1) / size ** 2;
  // Beyond all samples nothing shows how they clump, so take the worth at the last value that does.
  if (below === 0 || below === size) {
    const inner = histogram.atRank(Math.ceil(size * (below === 0 ? 0.01 : 0.99)));
    const innerBelow = histogram.countsAtMost(inner).reduce((sum, count) => sum + count);
    const worth: { effectiveSize: number; intervalSize: number } =
      innerBelow < size ? worthAt(histogram, inner) : { effectiveSize: size, intervalSize: size };
    return { ...worth, below };
  }
  const effectiveSize = Math.min(size, (cdf * (1 - cdf)) / variance);
  const widening = studentQuantile(TAIL, groups - 1) / normalQuantile(TAIL);
  return { below, effectiveSize, intervalSize: effectiveSize / widening ** 2 };
}

/**
 * The `p` quantile with a distribution-free 95 % interval. With one group the samples count as independent,
 * and the interval runs between order statistics; with several, only the groups need be independent.
 * An end that the samples cannot bound is 0 or `Infinity`.
 */
export function estimateQuantile(histogram: BlockHistogram, p: number): IntervalEstimate {
  const { size } = histogram;
  const value = histogram.atRank(Math.max(1, Math.ceil(p * size - 1e-7)));
  const { effectiveSize, intervalSize } = worthAt(histogram, value);
  // The k-th of n samples lies below the quantile with probability betaCdf(p, k, n + 1 − k).
  const rankWith = (probabilityBelow: number) =>
    findCrossing((k) => probabilityBelow - betaCdf(p, k, intervalSize + 1 - k), 0.5, intervalSize + 0.5);
  const pooled = (rank: number) => (rank * (size + 1)) / (intervalSize + 1);
  const [lowRank, highRank] = [rankWith(1 - TAIL), rankWith(TAIL)];
  return {
    value,
    low: lowRank < 1 ? 0 : Math.min(value, histogram.atRank(Math.floor(pooled(lowRank)))),
    high: highRank > intervalSize ? Infinity : Math.max(value, histogram.atRank(Math.ceil(pooled(highRank)))),
    effectiveSize,
  };
}

/** The probability of a sample above `threshold`, with a 95 % Clopper-Pearson interval. */
export function estimateExceedance(histogram: BlockHistogram, threshold: number): IntervalEstimate {
  const { below, effectiveSize, intervalSize } = worthAt(histogram, threshold);
  const value = Math.max(0, histogram.size - below) / histogram.size;
  return { ...shareInterval(value, intervalSize), effectiveSize };
}

/** The 95 % Clopper-Pearson interval of a share of `size` independent samples. */
export function shareInterval(value: number, size: number) {
  const hits = value * size;
  return {
    value,
    low: value === 0 ? 0 : betaQuantile(TAIL, hits, size - hits + 1),
    high: value === 1 ? 1 : betaQuantile(1 - TAIL, hits + 1, size - hits),
  };
}
