// The two ends as Szyszkowicz (2007) has them, and the curve that joins them.
import { NEPERS_PER_DB } from "@shadowfield/core";
import { logNormalCdf, normalCdf, normalQuantile } from "@shadowfield/numerics";
import type { SumDistribution, Terms } from "../api.js";
import { distributionOf, normalLaw, onPaper, unitsOf, withSearch } from "../law.js";
import { softplus } from "../softplus.js";
import { distinctTerms, notApplicable, readIndependent, readTerms, type Summands } from "../terms.js";

/** The widest terms, and of those the strongest. */
const dominantOf = (summands: Summands) =>
  distinctTerms(summands).at(-1) as ReturnType<typeof distinctTerms>[number];

/** Σ 1/σ², which is 1/σ² of the head. */
export function headPrecision({ sigmas }: Summands, method: string): number {
  if (sigmas.includes(0)) throw notApplicable(method, "it needs a spread above 0 in every term");
  return sigmas.reduce((sum, sigma) => sum + sigma ** -2, 0);
}

/** Equations 3.9 and 3.12. */
function thesisHead(summands: Summands, method: string) {
  const { size, means, sigmas } = summands;
  const sigma = headPrecision(summands, method) ** -0.5;
  const average = means.reduce((sum, mean, i) => sum + mean * (sigma / sigmas[i]) ** 2, 0);
  const logFactor = means.reduce(
    (sum, mean, i) => sum - Math.log(sigmas[i]) - ((mean - average) / sigmas[i]) ** 2 / 2,
    Math.log(size * sigma) + ((1 - size) / 2) * Math.log(2 * Math.PI),
  );
  return { mean: Math.log(size) + average, sigma, logFactor };
}

/** `count` times the ccdf of the widest and strongest term (equations 2.21 to 2.25). The sum approaches it slowly, the more so under correlation. */
export function tailAsymptote(terms: Terms): SumDistribution {
  const summands = readTerms(terms);
  const { mean, sigma, count } = dominantOf(summands);
  const widest = [...summands.sigmas.keys()]
    .filter((i) => summands.sigmas[i] === sigma)
    .slice(0, summands.common === null ? undefined : 2);
  if (widest.some((i) => widest.some((j) => j < i && summands.covariance(i, j) >= sigma ** 2 * (1 - 1e-12))))
    throw notApplicable("tail-asymptote", "its widest terms must have a spread, and a correlation below 1");
  const term = normalLaw(mean, sigma);
  const ccdf = (z: number) => Math.min(1, count * term.ccdf(z));
  const law = {
    cdf: (z: number) => 1 - ccdf(z),
    ccdf,
    pdf: (z: number) => (ccdf(z) < 1 ? count * term.pdf(z) : 0),
    atScore: (score: number) => term.atScore(-normalQuantile(normalCdf(-score) / count)),
  };
  const parameters = { meanDb: unitsOf(summands).toDb(mean), sigmaDb: sigma / NEPERS_PER_DB, count };
  return distributionOf("tail-asymptote", summands, count === 1 ? term : law, parameters);
}

/**
 * The thesis's hypothesis for the head: a factor times a lognormal cdf (equation 3.11). Only its slope on lognormal
 * paper is right, and it is no bound; see `headAsymptote`. Its cdf stops at that factor.
 */
export function headHypothesis(terms: Terms): SumDistribution {
  const summands = readIndependent(terms, "head-hypothesis");
  const { mean, sigma, logFactor } = thesisHead(summands, "head-hypothesis");
  const logCdf = (z: number) => Math.min(0, logFactor + logNormalCdf((z - mean) / sigma));
  const pdf = (z: number) =>
    logCdf(z) < 0
      ? Math.exp(logFactor - ((z - mean) / sigma) ** 2 / 2) / (sigma * Math.sqrt(2 * Math.PI))
      : 0;
  const law = withSearch(
    { cdf: (z) => Math.exp(logCdf(z)), ccdf: (z) => -Math.expm1(logCdf(z)), pdf },
    { center: mean, scale: sigma },
  );
  const parameters = { meanDb: unitsOf(summands).toDb(mean), sigmaDb: sigma / NEPERS_PER_DB, logFactor };
  return distributionOf(
    "head-hypothesis",
    summands,
    summands.size === 1 ? normalLaw(mean, sigma) : law,
    parameters,
  );
}

/** The smooth minimum of the thesis's two lines on lognormal paper (equation 3.57). It is poor in the body, and no bound. */
export function fourParameter(terms: Terms): SumDistribution {
  const summands = readIndependent(terms, "four-parameter");
  const [head, tail] = [thesisHead(summands, "four-parameter"), dominantOf(summands)];
  const law = onPaper(
    (z) => {
      const [lower, upper] = [head, tail].map(({ mean, sigma }) => (z - mean) / sigma);
      const share = 1 / (1 + Math.exp(lower - upper));
      return [upper - softplus(upper - lower), share / head.sigma + (1 - share) / tail.sigma];
    },
    { center: head.mean, scale: tail.sigma },
  );
  const { toDb } = unitsOf(summands);
  // For one term the two lines coincide, and the formula would be off by ln 2.
  return distributionOf(
    "four-parameter",
    summands,
    summands.size === 1 ? normalLaw(tail.mean, tail.sigma) : law,
    {
      headMeanDb: toDb(head.mean),
      headSigmaDb: head.sigma / NEPERS_PER_DB,
      tailMeanDb: toDb(tail.mean),
      tailSigmaDb: tail.sigma / NEPERS_PER_DB,
    },
  );
}
