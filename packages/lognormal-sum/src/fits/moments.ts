import { logSumExp } from "@shadowfield/numerics";
import { dot } from "@shadowfield/numerics/parts";
import type { SumDistribution, Terms } from "../api.js";
import { lognormalFit, type Whereabouts } from "../law.js";
import {
  covarianceTimes,
  logMeanPowers,
  readTerms,
  requireFewPairs,
  sharesOf,
  type Summands,
} from "../terms.js";

/** ln E[S], and ln(E[S²] / E[S]²). */
export function twoMoments(summands: Summands): { logMean: number; logRatio: number } {
  const { size, common, covariance } = summands;
  const powers = logMeanPowers(summands);
  const shares = sharesOf(powers);
  // As the variance over the squared mean, so that a narrow sum loses no digits.
  let excess = shares.reduce((sum, share, i) => sum + share * share * Math.expm1(covariance(i, i)), 0);
  for (let i = 0; i < size && common !== 0; i++)
    for (let j = 0; j < i; j++) excess += 2 * shares[i] * shares[j] * Math.expm1(covariance(i, j));
  return { logMean: logSumExp(powers), logRatio: Math.log1p(Math.max(0, excess)) };
}

/** For a law whose terms have some spread. */
export function roughWhereabouts({ means, sigmas }: Summands): Whereabouts {
  return { center: logSumExp(means), scale: Math.max(1e-9, dot(sharesOf(means), sigmas) / 2) };
}

/**
 * The lognormal with the sum's mean and variance (Fenton 1960). It serves the upper tail, and can be 26 dB off in the lower.
 * @example
 * fentonWilkinson({ meanDb: 0, sigmaDb: 12, count: 6 }).parameters; // { meanDb: 11.667, sigmaDb: 10.500 }
 */
export function fentonWilkinson(terms: Terms): SumDistribution {
  const summands = readTerms(terms);
  requireFewPairs(summands, "fenton-wilkinson");
  const { logMean, logRatio } = twoMoments(summands);
  return lognormalFit("fenton-wilkinson", summands, logMean - logRatio / 2, Math.sqrt(logRatio));
}

/** The lognormal of Lo (2013), as in R's `lognorm`. It is far too narrow for wide spreads, and is here for comparison. */
export function lo(terms: Terms): SumDistribution {
  const summands = readTerms(terms);
  requireFewPairs(summands, "lo");
  const powers = logMeanPowers(summands);
  const shares = sharesOf(powers);
  const variance = Math.max(0, dot(shares, covarianceTimes(summands, shares)));
  return lognormalFit("lo", summands, logSumExp(powers) - variance / 2, Math.sqrt(variance));
}
