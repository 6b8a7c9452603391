import { NEPERS_PER_DB } from "@shadowfield/core";
import { findRoot, logNormalCdf } from "@shadowfield/numerics";
import type { SumDistribution, Terms } from "../api.js";
import { tableLaw, tabulate } from "../exact/density-table.js";
import { distributionOf, unitsOf } from "../law.js";
import { notApplicable, readTerms, requireFewPairs } from "../terms.js";
import { weightedLine } from "./bounds.js";
import { leastVarianceWeights } from "./head-asymptote.js";
import { twoMoments } from "./moments.js";

const METHOD = "log-skew-normal";

/** A skew normal level with the slope of the head and the sum's mean and variance (Ben Hcine and Bouallegue 2015). It is the best closed form for the tail. */
export function logSkewNormal(terms: Terms): SumDistribution {
  const summands = readTerms(terms);
  requireFewPairs(summands, METHOD);
  const [, headSigma] = weightedLine(summands, leastVarianceWeights(summands));
  if (headSigma < 1e-4)
    throw notApplicable(METHOD, "the sum has a least value above 0, and so no slope at its head");
  const { logMean, logRatio } = twoMoments(summands);
  // In terms of x = shape × headSigma.
  const miss = (x: number) =>
    headSigma ** 2 + x * x + logNormalCdf(2 * x) - Math.LN2 - 2 * logNormalCdf(x) - logRatio;
  const x = miss(0) > -1e-13 ? 0 : findRoot((x) => miss(Math.max(0, x)), 0, 0.5);
  const [shape, scale] = [x / headSigma, Math.hypot(headSigma, x)];
  const location = logMean - scale ** 2 / 2 - Math.LN2 - logNormalCdf(x);
  // Owen's function would lose the head to cancellation, so the density is integrated instead.
  const logDensity = (z: number) =>
    logNormalCdf((shape * (z - location)) / scale) - ((z - location) / scale) ** 2 / 2;
  const law = tableLaw(tabulate(logDensity, { center: location, scale: headSigma }, 1e-9));
  return distributionOf(METHOD, summands, law, {
    locationDb: unitsOf(summands).toDb(location),
    scaleDb: scale / NEPERS_PER_DB,
    shape,
  });
}
