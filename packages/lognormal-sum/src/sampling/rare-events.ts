import { type Random, randomStreams } from "@shadowfield/core";
import { factorRows, solve } from "@shadowfield/linalg";
import { findRoot, logNormalCdf, logSumExp, normalCdf, normalQuantile } from "@shadowfield/numerics";
import { dot } from "@shadowfield/numerics/parts";
import type { RareEventEstimator, SamplingOptions, Terms } from "../api.js";
import { weightedLine } from "../fits/bounds.js";
import { roughWhereabouts } from "../fits/moments.js";
import { distributionOf, unitsOf, withSearch } from "../law.js";
import { logMeanPowers, notApplicable, readIndependent, readTerms, type Summands } from "../terms.js";
import {
  definiteFactor,
  headShares,
  inCanonicalOrder,
  levelSampler,
  meanWithError,
  readSampling,
} from "./setup.js";

/** For a level z, one unbiased draw of the probability beyond it. */
type Trial = (z: number) => (random: Random) => number;

function estimator(
  method: string,
  summands: Summands,
  isHead: boolean,
  trialAt: Trial,
  options: SamplingOptions,
): RareEventEstimator {
  const { seed, onProgress, signal, ...given } = readSampling(options);
  const samples = given.samples ?? 20_000;
  function estimate(z: number) {
    const [trial, streams] = [trialAt(z), randomStreams(seed, method)];
    return meanWithError(samples, (done) => {
      if (done % 1024 === 0) onProgress?.({ stage: "samples", done, total: samples });
      signal?.throwIfAborted();
      return trial(streams.at(done));
    });
  }
  let last = { z: NaN, probability: 0 };
  const rare = (z: number) =>
    (last = last.z === z ? last : { z, probability: Math.min(1, estimate(z).probability) }).probability;
  const common = (z: number) => 1 - rare(z);
  const whereabouts = roughWhereabouts(summands);
  const step = 0.1 * whereabouts.scale;
  function pdf(z: number): number {
    const [before, after] = [rare(z - step), rare(z + step)];
    return before * after > 0
      ? (Math.sqrt(before) * Math.sqrt(after) * Math.abs(Math.log(after / before))) / (2 * step)
      : 0;
  }
  const law = withSearch(
    { cdf: isHead ? rare : common, ccdf: isHead ? common : rare, pdf },
    whereabouts,
    1e-3,
  );
  const distribution = distributionOf(method, summands, law, { samples });
  const estimateDb = (levelDb: number) => estimate(unitsOf(summands).fromDb(levelDb));
  function errorDb(p: number): number {
    const levelDb = distribution.quantile(p);
    return estimateDb(levelDb).standardError / distribution.pdf(levelDb);
  }
  return Object.freeze({ ...distribution, estimate: estimateDb, errorDb });
}

/** A standard normal below `limit`. */
const truncatedNormal = (limit: number, random: Random) =>
  normalQuantile(random.uniform() * normalCdf(limit));

/** The thesis's sampler for the head (equation 3.13): every term is drawn below the level. It gains little beyond six or so independent terms. */
export function truncatedSampling(terms: Terms, options: SamplingOptions = {}): RareEventEstimator {
  const summands = inCanonicalOrder(readIndependent(terms, "truncated-sampling"));
  const { means, sigmas } = summands;
  if (sigmas.includes(0))
    throw notApplicable("truncated-sampling", "it needs a spread above 0 in every term");
  const trialAt: Trial = (z) => {
    const limits = means.map((mean, i) => (z - mean) / sigmas[i]);
    const allBelow = Math.exp(limits.reduce((sum, limit) => sum + logNormalCdf(limit), 0));
    return (random) =>
      limits.reduce(
        (sum, limit, i) => sum + Math.exp(sigmas[i] * (truncatedNormal(limit, random) - limit)),
        0,
      ) <= 1
        ? allBelow
        : 0;
  };
  return estimator("truncated-sampling", summands, true, trialAt, options);
}

/**
 * The cdf far into the head, after Botev, Salomone and Mackinlay (2019). Each term is drawn in turn about the likeliest
 * way to reach the level, within the room that those before it leave. Beyond 30 independent terms its error is large.
 */
export function headEstimator(terms: Terms, options: SamplingOptions = {}): RareEventEstimator {
  const summands = inCanonicalOrder(readTerms(terms));
  const { size, means } = summands;
  const rows = factorRows(definiteFactor(summands, "head-estimator"));
  const trialAt: Trial = (z) => {
    let weights = headShares(summands, 0);
    let [radius, sigma] = [0, 1];
    for (let round = 0; round < 6; round++) {
      weights = headShares(summands, radius, weights);
      const line = weightedLine(summands, weights);
      [radius, sigma] = [Math.max(0, (line[0] - z) / line[1]), line[1]];
    }
    const shifts = means.map((_, k) =>
      k === size - 1 ? 0 : (-radius / sigma) * rows.reduce((sum, row, i) => sum + row[k] * weights[i], 0),
    );
    const normals = new Float64Array(size);
    return (random) => {
      let [room, logWeight] = [1, 0];
      normals.fill(0);
      for (let j = 0; j < size; j++) {
        const known = means[j] - z + dot(rows[j], normals);
        const limit = (Math.log(room) - known) / rows[j][j] - shifts[j];
        if (!(limit > -36)) return 0;
        normals[j] = shifts[j] + truncatedNormal(limit, random);
        logWeight += logNormalCdf(limit) + shifts[j] * (shifts[j] / 2 - normals[j]);
        room -= Math.exp(known + rows[j][j] * normals[j]);
      }
      return Math.exp(logWeight);
    };
  };
  return estimator("head-estimator", summands, true, trialAt, options);
}

/**
 * The ccdf far into the tail, by Asmussen and Kroese (2006): for each term, the exact chance that it is the largest and
 * carries the sum over the level, given the rest. Under correlation the rest are shifted up with it.
 */
export function tailEstimator(terms: Terms, options: SamplingOptions = {}): RareEventEstimator {
  const method = "tail-estimator";
  const summands = inCanonicalOrder(readTerms(terms));
  const { size, means, covariance } = summands;
  const precision = solve(
    definiteFactor(summands, method),
    Array.from(means, (_, k) => means.map((_, j) => Number(j === k))),
  );
  const draw = levelSampler(summands, method);
  const powers = logMeanPowers(summands);
  const trialAt: Trial = (z) => {
    const tilts = Array.from(means, (_, k) => {
      const slopes = means.map((_, j) => covariance(j, k) / covariance(k, k));
      const meanSumAt = (t: number) =>
        logSumExp(powers.map((power, j) => power + slopes[j] * (t - covariance(j, k) / 2)));
      const shift = meanSumAt(0) < z ? findRoot((t) => meanSumAt(t) - z, 0, 1, 1e-4) : 0;
      // Of the others' shift, the share that term k's conditional mean follows.
      const followed = 1 - 1 / (precision[k][k] * covariance(k, k));
      return { shift, followed, gains: slopes.map((slope) => Math.exp(slope * shift)) };
    });
    return (random) => {
      const levels = draw(random);
      const shares = levels.map((level, j) => Math.exp(means[j] + level - z));
      return tilts.reduce((total, { shift, followed, gains }, k) => {
        let [sum, largest] = [0, 0];
        for (let j = 0; j < size; j++) {
          const share = j === k ? 0 : shares[j] * gains[j];
          sum += share;
          if (share > largest) largest = share;
        }
        const predicted = levels[k] - dot(precision[k], levels) / precision[k][k];
        const logRatio = (-shift * (predicted + (followed * shift) / 2)) / covariance(k, k);
        const gap = means[k] + predicted + followed * shift - z - Math.log(Math.max(largest, 1 - sum));
        return total + Math.exp(logRatio + logNormalCdf(gap * Math.sqrt(precision[k][k])));
      }, 0);
    };
  };
  return estimator(method, summands, false, trialAt, options);
}
