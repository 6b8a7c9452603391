import { numberField, orNone, type Random, withDefault } from "@shadowfield/core";
import { longRunFields, objectField, seedField } from "@shadowfield/core/parts";
import { cholesky, type CholeskyFactor, correlate, semidefiniteCholesky } from "@shadowfield/linalg";
import type { SamplingOptions } from "../api.js";
import { weightedLine } from "../fits/bounds.js";
import { covarianceTimes, notApplicable, requireFewPairs, sharesOf, type Summands } from "../terms.js";

export const readSampling = (options: SamplingOptions) =>
  objectField({
    seed: withDefault(seedField, 0),
    samples: orNone(numberField({ integer: true, min: 100, max: 5e7 })),
    ...longRunFields,
  }).read(options, "");

export type Sampling = ReturnType<typeof readSampling>;

/** The same terms in an order that does not depend on the given one, so that neither do the random numbers that each gets. */
export function inCanonicalOrder(summands: Summands): Summands {
  const { size, means, sigmas, common, covariance } = summands;
  const compare = (a: ArrayLike<number>, b: ArrayLike<number>) => {
    for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return a[k] - b[k];
    return 0;
  };
  const keys = Array.from(means, (mean, i) => [
    sigmas[i],
    mean,
    ...(common === null ? means.map((_, j) => covariance(i, j)).sort() : []),
  ]);
  let order = [...keys.keys()].sort((i, j) => compare(keys[i], keys[j]));
  // Terms that look alike are told apart by their covariance with those already placed.
  const ranks = new Float64Array(size);
  const rerank = (from: number, differs: (i: number, j: number) => boolean) => {
    const starts = order.map((i, k) => k <= from || differs(order[k - 1], i));
    for (let k = from; k < size; k++) ranks[order[k]] = starts[k] ? k : ranks[order[k - 1]];
  };
  rerank(0, (i, j) => compare(keys[i], keys[j]) !== 0);
  for (let placed = 0; placed < size - 1 && common === null; placed++) {
    const gap = (i: number, j: number) =>
      ranks[i] - ranks[j] || covariance(order[placed], i) - covariance(order[placed], j);
    order = [...order.slice(0, placed + 1), ...order.slice(placed + 1).sort(gap)];
    rerank(placed + 1, (i, j) => gap(i, j) !== 0);
  }
  return {
    ...summands,
    means: means.map((_, k) => means[order[k]]),
    sigmas: sigmas.map((_, k) => sigmas[order[k]]),
    covariance: (i, j) => covariance(order[i], order[j]),
  };
}

/** Draws the terms' levels about their means. */
export function levelSampler(summands: Summands, method: string): (random: Random) => Float64Array {
  const { size, sigmas, common, covariance } = summands;
  if (common === 0) return (random) => sigmas.map((sigma) => sigma * random.normal());
  requireFewPairs(summands, method);
  const factor = semidefiniteCholesky({ size, entry: covariance });
  const normals = new Float64Array(factor.rank);
  return (random) => {
    for (let k = 0; k < normals.length; k++) normals[k] = random.normal();
    return correlate(factor, normals);
  };
}

/** The plain Cholesky factor, for the methods that condition one term on others. */
export function definiteFactor(summands: Summands, method: string): CholeskyFactor {
  requireFewPairs({ ...summands, common: null }, method);
  const matrix = { size: summands.size, entry: summands.covariance };
  if (semidefiniteCholesky(matrix).rank < summands.size)
    throw notApplicable(
      method,
      "it needs a covariance that is not singular, and so a spread above 0 in every term",
    );
  return cholesky(matrix);
}

/**
 * The terms' shares of the least sum within `radius` deviations of the means. They are the weights whose line on
 * lognormal paper is tightest at that depth, which is a concave problem, solved by damped multiplicative steps.
 */
export function headShares(
  summands: Summands,
  radius: number,
  start = sharesOf(summands.means),
): Float64Array {
  const valueOf = (weights: Float64Array) =>
    weightedLine(summands, weights).reduce((mean, sigma) => mean - radius * sigma);
  let [weights, value] = [start, valueOf(start)];
  for (let [round, rate] = [0, 0.5]; round < 150 && rate > 1e-4; round++) {
    const [pull, sigma] = [covarianceTimes(summands, weights), weightedLine(summands, weights)[1] || 1];
    const next = sharesOf(
      weights.map(
        (weight, i) =>
          (1 - rate) * Math.log(weight + 1e-300) + rate * (summands.means[i] - (radius * pull[i]) / sigma),
      ),
    );
    const gain = valueOf(next) - value;
    if (gain >= 0) [weights, value] = [next, value + gain];
    if (gain >= 0 && gain < 1e-6 * rate) break;
    rate = gain >= 0 ? Math.min(0.9, 1.3 * rate) : rate / 2;
  }
  return weights;
}

/** The mean of `count` values, with its standard error. */
export function meanWithError(count: number, valueAt: (index: number) => number) {
  let [mean, squares] = [0, 0];
  for (let k = 0; k < count; k++) {
    const gap = valueAt(k) - mean;
    mean += gap / (k + 1);
    squares += (gap * gap * k) / (k + 1);
  }
  return { probability: mean, standardError: Math.sqrt(squares / (count - 1) / count) };
}
