import { normalDensity } from "@shadowfield/numerics";
import type { SumDistribution, Terms } from "../api.js";
import { lognormalFit } from "../law.js";
import { softplus } from "../softplus.js";
import { readTerms, requireFewPairs } from "../terms.js";

/** The mean and variance of sp(W), and the mean of its slope, for a normal W. */
function softplusMoments(mean: number, sigma: number): [number, number, number] {
  // The softplus has poles π from the real axis, which sets the step.
  const step = Math.min(0.5, 0.5 / sigma);
  const middle = softplus(mean);
  let [first, second, slope] = [0, 0, 0];
  for (let x = -9; x <= 9; x += step) {
    const [weight, value] = [step * normalDensity(x), softplus(mean + sigma * x) - middle];
    first += weight * value;
    second += weight * value * value;
    slope += weight / (1 + Math.exp(-mean - sigma * x));
  }
  return [middle + first, second - first * first, slope];
}

/**
 * Schwartz and Yeh (1982): folds in the terms one by one, each time matching the mean and variance of the level. It is
 * the best single lognormal at the median. The result depends on the order of the terms.
 */
export function schwartzYeh(terms: Terms): SumDistribution {
  const summands = readTerms(terms);
  requireFewPairs(summands, "schwartz-yeh");
  const { size, means, common, covariance } = summands;
  let [mean, variance] = [means[0], covariance(0, 0)];
  const withSum = means.map((_, j) => covariance(0, j));
  for (let k = 1; k < size; k++) {
    const gapVariance = Math.max(0, variance + covariance(k, k) - 2 * withSum[k]);
    const [gain, gainVariance, share] = softplusMoments(means[k] - mean, Math.sqrt(gapVariance));
    mean += gain;
    variance = Math.max(0, variance + gainVariance + 2 * (withSum[k] - variance) * share);
    for (let j = k + 1; j < size && common !== 0; j++) withSum[j] += share * (covariance(k, j) - withSum[j]);
  }
  return lognormalFit("schwartz-yeh", summands, mean, Math.sqrt(variance));
}
