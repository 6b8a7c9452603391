import type { ComputedSum, SamplingOptions, Terms } from "./api.js";
import { convolved, isConvolvable } from "./exact/exact-sum.js";
import { conditionedSum } from "./sampling/conditioned-sum.js";
import { readSampling } from "./sampling/setup.js";
import { readTerms } from "./terms.js";

/**
 * The distribution of a sum of lognormal powers, by the best method for its terms.
 *
 * - Independent terms, or equal spreads with one correlation of at least 0: `convolution`, within 0.001 dB from
 *   1e-12 to 1 − 1e-12.
 * - Any other covariance of up to 2000 terms, singular or not: `factor-conditioning`. It samples until the quantiles
 *   from 1e-3 to 1 − 1e-4 are within 0.05 dB, and warns if half a minute is not enough.
 * @example
 * lognormalSum({ meanDb: [0, -3, -10], sigmaDb: [8, 6, 12], correlation: 0.3 }).quantile(0.99);
 */
export function lognormalSum(terms: Terms, options: SamplingOptions = {}): ComputedSum {
  const [summands, settings] = [readTerms(terms), readSampling(options)];
  return isConvolvable(summands) ? convolved(summands, settings) : conditionedSum(summands, settings);
}
