// Szyszkowicz (2007), equations 2.26 to 2.33.
import { logNormalCdf, normalDensity } from "@shadowfield/numerics";
import { dot } from "@shadowfield/numerics/parts";
import type { SumDistribution, Terms } from "../api.js";
import { distributionOf, type Law, lognormalFit, shifted, withSearch } from "../law.js";
import {
  covarianceTimes,
  distinctTerms,
  readIndependent,
  readTerms,
  requireFewPairs,
  type Summands,
} from "../terms.js";
import { roughWhereabouts } from "./moments.js";

/** The law of the largest of independent terms. */
function maximumLaw(summands: Summands): Law {
  const groups = distinctTerms(summands);
  const logCdf = (z: number) =>
    groups.reduce(
      (sum, { mean, sigma, count }) =>
        sum + count * (sigma > 0 ? logNormalCdf((z - mean) / sigma) : z >= mean ? 0 : -Infinity),
      0,
    );
  function pdf(z: number): number {
    const whole = logCdf(z);
    return groups.reduce((sum, { mean, sigma, count }) => {
      const density = sigma > 0 ? normalDensity((z - mean) / sigma) : 0;
      return density > 0
        ? sum + (count * density * Math.exp(whole - logNormalCdf((z - mean) / sigma))) / sigma
        : sum;
    }, 0);
  }
  return withSearch(
    { cdf: (z) => Math.exp(logCdf(z)), ccdf: (z) => -Math.expm1(logCdf(z)) + 0, pdf },
    roughWhereabouts(summands),
  );
}

/** Farley's method: the largest of independent terms. Its cdf is never below the sum's, and meets it far up the tail. */
export function farley(terms: Terms): SumDistribution {
  const summands = readIndependent(terms, "farley");
  return distributionOf("farley", summands, maximumLaw(summands));
}

/** N times the largest of N independent terms (Ben Slimane 2001). Its cdf is never above the sum's. */
export function scaledMaximumBound(terms: Terms): SumDistribution {
  const summands = readIndependent(terms, "scaled-maximum-bound");
  return distributionOf(
    "scaled-maximum-bound",
    summands,
    shifted(maximumLaw(summands), Math.log(summands.size)),
  );
}

/** The lognormal Π (term / weight)^weight, which never exceeds the sum. The weights sum to 1. */
export function weightedLine(summands: Summands, weights: Float64Array): [mean: number, sigma: number] {
  const mean = weights.reduce(
    (sum, weight, i) => (weight > 0 ? sum + weight * (summands.means[i] - Math.log(weight)) : sum),
    0,
  );
  return [mean, Math.sqrt(Math.max(0, dot(weights, covarianceTimes(summands, weights))))];
}

/** N times the geometric mean of the terms. Its cdf is never below the sum's, and is close only for similar means and small spreads. */
export function geometricMeanBound(terms: Terms): SumDistribution {
  const summands = readTerms(terms);
  requireFewPairs(summands, "geometric-mean-bound");
  return lognormalFit(
    "geometric-mean-bound",
    summands,
    ...weightedLine(summands, new Float64Array(summands.size).fill(1 / summands.size)),
  );
}
