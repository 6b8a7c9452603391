// Fits to moments that only the true distribution gives.
import { NEPERS_PER_DB } from "@shadowfield/core";
import { fieldError, requireKeys, requireNumber } from "@shadowfield/core/parts";
import { findRoot, logGamma, logSumExp } from "@shadowfield/numerics";
import { dot, logGammaAtNormal } from "@shadowfield/numerics/parts";
import type { SumDistribution, Terms, TruthOption } from "../api.js";
import { tableLaw, tabulate } from "../exact/density-table.js";
import { distributionOf, lognormalFit, onPaper, unitsOf } from "../law.js";
import { lognormalSum } from "../lognormal-sum.js";
import { levelRule } from "../paper.js";
import { logMeanPowers, notApplicable, readTerms, type Summands } from "../terms.js";

function levelMoments(terms: Terms, { truth = lognormalSum(terms) }: TruthOption) {
  const summands = readTerms(terms);
  const { levelsDb, weights } = levelRule(truth);
  const levels = levelsDb.map(unitsOf(summands).fromDb);
  const mean = dot(levels, weights);
  const [variance, third, fourth] = [2, 3, 4].map((order) =>
    dot(
      levels.map((z) => (z - mean) ** order),
      weights,
    ),
  );
  return { summands, mean, variance, skewness: third / variance ** 1.5, kurtosis: fourth / variance ** 2 };
}

/** The lognormal with the true mean and spread of the level, which is what Schwartz and Yeh aim at. */
export function logMomentMatch(terms: Terms, options: TruthOption = {}): SumDistribution {
  requireKeys("", options, ["truth"]);
  const { summands, mean, variance } = levelMoments(terms, options);
  return lognormalFit("log-moments", summands, mean, Math.sqrt(variance));
}

/** ln E[Sⁿ] for a whole n of at least 1, or undefined if that takes too many products. */
function exactLogMoment(
  { size, means, sigmas, common, covariance }: Summands,
  order: number,
): number | undefined {
  if (common === 0) {
    // The moments over their factorials convolve.
    const own = (i: number, k: number) => k * means[i] + (k * sigmas[i]) ** 2 / 2 - logGamma(k + 1);
    let sofar = Array.from({ length: order + 1 }, (_, k) => own(0, k));
    for (let i = 1; i < size; i++)
      sofar = sofar.map((_, n, all) =>
        logSumExp(all.slice(0, n + 1).map((value, k) => value + own(i, n - k))),
      );
    return sofar[order] + logGamma(order + 1);
  }
  if (size ** order > 2e7) return undefined;
  const tilted = (powers: Float64Array, left: number): number =>
    logSumExp(
      left === 1
        ? powers
        : powers.map(
            (power, i) =>
              power +
              tilted(
                powers.map((other, j) => other + covariance(i, j)),
                left - 1,
              ),
          ),
    );
  return tilted(
    means.map((mean, i) => mean + sigmas[i] ** 2 / 2),
    order,
  );
}

/**
 * The lognormal with the sum's moments of order n and n + 1 (Szyszkowicz 2007, equation 2.20). Order 1 is
 * Fenton-Wilkinson; higher ones favour the tail, and negative ones the head.
 */
export function momentMatch(
  terms: Terms,
  options: TruthOption & { readonly order: number },
): SumDistribution {
  const { order, truth } = requireKeys("", options, ["truth", "order"]);
  requireNumber("order", order, { min: -20, max: 20 });
  if (order === 0 || order === -1)
    throw fieldError("order", `cannot be ${order}, since the moment of order 0 is always 1. Try -2.`);
  const summands = readTerms(terms);
  const method = order === -2 ? "moments-negative" : `moments-${order}-${order + 1}`;
  let rule: ReturnType<typeof levelRule> | undefined;
  function logMoment(n: number): number {
    if (summands.size === 1) return (n * summands.sigmas[0]) ** 2 / 2;
    const exact = Number.isInteger(n) && n > 0 ? exactLogMoment(summands, n) : undefined;
    if (exact !== undefined) return exact;
    const { levelsDb, weights } = (rule ??= levelRule(truth ?? lognormalSum(terms)));
    const parts = levelsDb.map((levelDb, k) => n * unitsOf(summands).fromDb(levelDb) + Math.log(weights[k]));
    const whole = logSumExp(parts);
    if (Math.max(parts[0], parts[parts.length - 1]) < whole - 16) return whole;
    throw notApplicable(method, `the moment of order ${n} rests on probabilities below 1e-27`);
  }
  const [lower, upper] = [order, order + 1].map((n) => logMoment(n) / n);
  return lognormalFit(
    method,
    summands,
    (order + 1) * lower - order * upper,
    Math.sqrt(Math.max(0, 2 * (upper - lower))),
  );
}

/** A level that is a shifted gamma variable (Lam and Le-Ngoc 2005), with the true mean and spread of the level and the mean power. */
export function logShiftedGamma(terms: Terms, options: TruthOption = {}): SumDistribution {
  requireKeys("", options, ["truth"]);
  const method = "log-shifted-gamma";
  const { summands, mean, variance } = levelMoments(terms, options);
  if (summands.size === 1) return lognormalFit(method, summands, 0, summands.sigmas[0]);
  // The excess is ½ for a lognormal, and rises with the scale β.
  const excess = (logSumExp(logMeanPowers(summands)) - mean) / variance;
  if (!(excess > 0.50001 && excess < 30 && variance > 1e-12))
    throw notApplicable(method, "no gamma variable has the skew of this sum's level");
  const scale = -Math.expm1(
    -Math.exp(
      findRoot(
        (x) => (Math.exp(x) + Math.expm1(-Math.exp(x))) / Math.expm1(-Math.exp(x)) ** 2 - excess,
        -1,
        1,
      ),
    ),
  );
  const shape = variance / scale ** 2;
  const shift = mean - shape * scale;
  const atScore = (score: number) => shift + scale * Math.exp(logGammaAtNormal(shape, score));
  const scoreAt = (z: number) =>
    z <= atScore(-36)
      ? -Infinity
      : z >= atScore(36)
        ? Infinity
        : findRoot((score) => atScore(Math.max(-36, Math.min(36, score))) - z, 0, 1);
  const pdf = (z: number) =>
    z > shift
      ? Math.exp((shape - 1) * Math.log((z - shift) / scale) - (z - shift) / scale - logGamma(shape)) / scale
      : 0;
  const law = { ...onPaper((z) => [scoreAt(z), 0], atScore), pdf };
  return distributionOf(method, summands, law, {
    shape,
    scaleDb: scale / NEPERS_PER_DB,
    shiftDb: unitsOf(summands).toDb(shift),
  });
}

/** A level of Pearson's type IV with the true first four moments (Zhang and Song 2006). */
export function pearsonIv(terms: Terms, options: TruthOption = {}): SumDistribution {
  requireKeys("", options, ["truth"]);
  const method = "pearson-iv";
  const { summands, mean, variance, skewness, kurtosis } = levelMoments(terms, options);
  if (summands.size === 1) return lognormalFit(method, summands, 0, summands.sigmas[0]);
  const r = (6 * (kurtosis - skewness ** 2 - 1)) / (2 * kurtosis - 3 * skewness ** 2 - 6);
  const discriminant = 16 * (r - 1) - (skewness * (r - 2)) ** 2;
  if (!(r > 3 && r < 1e6 && discriminant > 0 && variance > 1e-12))
    throw notApplicable(method, "the skewness and kurtosis of this sum's level lie outside that type");
  const [exponent, asymmetry] = [1 + r / 2, (-r * (r - 2) * skewness) / Math.sqrt(discriminant)];
  const [scale, location] = [
    Math.sqrt(variance * discriminant) / 4,
    mean - ((r - 2) * skewness * Math.sqrt(variance)) / 4,
  ];
  const logDensity = (z: number) =>
    -exponent * Math.log1p(((z - location) / scale) ** 2) - asymmetry * Math.atan((z - location) / scale);
  const law = tableLaw(tabulate(logDensity, { center: mean, scale: Math.sqrt(variance) }));
  return distributionOf(method, summands, law, {
    locationDb: unitsOf(summands).toDb(location),
    scaleDb: scale / NEPERS_PER_DB,
    exponent,
    asymmetry,
  });
}
