import { randomStreams } from "@shadowfield/core";
import { solve } from "@shadowfield/linalg";
import { logSumExp, normalCdf, normalDensity, normalQuantile, sampleVariance } from "@shadowfield/numerics";
import { dot } from "@shadowfield/numerics/parts";
import type { ComputedSum, SamplingOptions, Terms } from "../api.js";
import { distributionOf, scoreAt, unitsOf, withSearch } from "../law.js";
import { readTerms, type Summands } from "../terms.js";
import { lawThrough } from "./paper-curve.js";
import {
  definiteFactor,
  inCanonicalOrder,
  levelSampler,
  meanWithError,
  readSampling,
  type Sampling,
} from "./setup.js";

/** `ofDraw` of each draw of the terms' levels about their means. */
function sampled(
  summands: Summands,
  method: string,
  count: number,
  { seed, onProgress, signal }: Sampling,
  ofDraw: (draw: Float64Array) => number,
) {
  const [draw, random] = [levelSampler(summands, method), randomStreams(seed, method).at(0)];
  return new Float64Array(count).map((_, done) => {
    if (done % 1024 === 0) onProgress?.({ stage: "samples", done, total: count });
    signal?.throwIfAborted();
    return ofDraw(draw(random));
  });
}

const levelOf = ({ means }: Summands, draw: Float64Array) =>
  logSumExp(draw.map((value, i) => value + means[i]));

/** A quantile needs this many samples beyond it. */
const LEAST_BEYOND = 5;

/** Plain Monte Carlo, for any covariance. The empirical distribution is smoothed on lognormal paper. */
export function plainSampling(terms: Terms, options: SamplingOptions = {}): ComputedSum {
  const [summands, settings] = [inCanonicalOrder(readTerms(terms)), readSampling(options)];
  const samples = settings.samples ?? 200_000;
  const levels = sampled(summands, "plain-sampling", samples, settings, (draw) =>
    levelOf(summands, draw),
  ).sort();
  const law = lawThrough(
    (function* () {
      for (let k = 0; k < samples; k++) yield [levels[k], normalQuantile((k + 0.5) / samples)] as const;
    })(),
  );
  const atScore = (score: number) =>
    samples * normalCdf(-Math.abs(score)) < LEAST_BEYOND ? NaN : law.atScore(score);
  const distribution = distributionOf("plain-sampling", summands, { ...law, atScore }, { samples });
  function errorDb(p: number): number {
    distribution.quantile(p);
    const reach = 2 * Math.sqrt((p * (1 - p)) / samples);
    const [lowDb, highDb] = [p - reach, p + reach].map((end) =>
      unitsOf(summands).toDb(law.atScore(scoreAt(end))),
    );
    return (highDb - lowDb) / 4;
  }
  return Object.freeze({ ...distribution, errorDb });
}

/**
 * Splits off the largest normal factor that all terms share, samples the rest, and integrates over the factor exactly.
 * One set of samples then gives a smooth distribution. For any covariance that is not singular.
 */
export function commonFactorSampling(terms: Terms, options: SamplingOptions = {}): ComputedSum {
  const method = "common-factor";
  const [summands, settings] = [inCanonicalOrder(readTerms(terms)), readSampling(options)];
  const samples = settings.samples ?? 20_000;
  const loadings = solve(definiteFactor(summands, method), new Float64Array(summands.size).fill(1));
  const variance = 1 / loadings.reduce((sum, loading) => sum + loading);
  const spread = Math.sqrt(variance);
  const rests = sampled(
    summands,
    method,
    samples,
    settings,
    (draw) => levelOf(summands, draw) - variance * dot(loadings, draw),
  );
  const meanOf = (f: (score: number) => number, z: number) =>
    meanWithError(samples, (k) => f((z - rests[k]) / spread));
  const law = withSearch(
    {
      cdf: (z) => meanOf(normalCdf, z).probability,
      ccdf: (z) => meanOf((score) => normalCdf(-score), z).probability,
      pdf: (z) => meanOf(normalDensity, z).probability / spread,
    },
    { center: rests[0], scale: Math.sqrt(variance + sampleVariance([...rests.subarray(0, 100)])) },
  );
  const distribution = distributionOf(method, summands, law, { samples });
  function errorDb(p: number): number {
    const levelDb = distribution.quantile(p);
    return (
      meanOf((score) => normalCdf(p < 0.5 ? score : -score), unitsOf(summands).fromDb(levelDb))
        .standardError / distribution.pdf(levelDb)
    );
  }
  return Object.freeze({ ...distribution, errorDb });
}
