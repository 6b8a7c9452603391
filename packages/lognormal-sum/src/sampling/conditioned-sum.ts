import { NEPERS_PER_DB, randomStreams } from "@shadowfield/core";
import { normalCdf, normalQuantile, sampleVariance } from "@shadowfield/numerics";
import type { ComputedSum } from "../api.js";
import { distributionOf, type Law, scoreAt } from "../law.js";
import { requireFewPairs, type Summands } from "../terms.js";
import { factorLines } from "./factor-lines.js";
import { lawThrough } from "./paper-curve.js";
import { inCanonicalOrder, type Sampling } from "./setup.js";

const METHOD = "factor-conditioning";
const [BINS, GROUPS] = [16_384, 32];
/** The goal is 0.05 dB between these, so four and a half standard errors must fit in it. */
const CHECKED = [1e-3, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999, 0.9999];
const WANTED_ERROR_DB = 0.011;
const FIRST_LINES = 32_000;
/** Operations, for about half a minute. */
const MAX_WORK = 3e10;
/** Beyond this the lines end, and the curve goes on straight. */
const LAST_SCORE = 7.3;

/** The law of a histogram, from whichever end is nearer. */
function lawOf(masses: Float64Array, edgeAt: (bin: number) => number): Law {
  const above = new Float64Array(masses.length + 1);
  for (let bin = masses.length - 1; bin >= 0; bin--) above[bin] = above[bin + 1] + masses[bin];
  let below = 0;
  const points = Array.from(masses, (mass, bin) => {
    below += mass;
    const score =
      mass === 0
        ? NaN
        : below < above[bin + 1]
          ? normalQuantile(below / above[0])
          : -normalQuantile(above[bin + 1] / above[0]);
    return [edgeAt(bin + 1), Math.abs(score) < LAST_SCORE ? score : NaN] as const;
  });
  return lawThrough(points);
}

/** Samples lines until the quantiles from 1e-3 to 1 − 1e-4 are within 0.05 dB. */
export function conditionedSum(
  given: Summands,
  { seed, samples, onProgress, signal }: Sampling,
): ComputedSum {
  requireFewPairs(given, METHOD);
  const summands = inCanonicalOrder(given);
  const [drawLines, streams] = [factorLines(summands, METHOD), randomStreams(seed, METHOD)];
  let [low, high] = [Infinity, -Infinity];
  drawLines(500, streams.at(0), (z, weight) => {
    if (weight > 1e-15) [low, high] = [Math.min(low, z), Math.max(high, z)];
  });
  const margin = 0.05 * (high - low) + 1e-9;
  const [start, width] = [low - margin, (high - low + 2 * margin) / BINS];
  const edgeAt = (bin: number) => start + bin * width;
  const groups = Array.from({ length: GROUPS }, () => new Float64Array(BINS));

  /** The groups' spread in the probability beyond the quantile, turned into a level by the curve itself. */
  function errorOf(law: Law, score: number): number {
    const bin = Math.max(0, Math.min(BINS, Math.round((law.atScore(score) - start) / width)));
    const total = (masses: Float64Array) => masses.reduce((sum, mass) => sum + mass, 0);
    const beyond = groups.map(
      (masses) => total(score < 0 ? masses.subarray(0, bin) : masses.subarray(bin)) / total(masses),
    );
    const tail = normalCdf(-Math.abs(score));
    const reach = Math.abs(
      normalQuantile(Math.min(0.999, tail + Math.sqrt(sampleVariance(beyond) / GROUPS))) + Math.abs(score),
    );
    const slope = (law.atScore(score + 0.1) - law.atScore(score - 0.1)) / 0.2;
    return Math.hypot(reach * slope, width / 4) / NEPERS_PER_DB;
  }

  const most =
    samples ?? Math.max(FIRST_LINES / 4, MAX_WORK / (2000 + 250 * summands.size + summands.size ** 2 / 2));
  for (let [lines, wanted, batch] = [0, Math.min(most, samples ?? FIRST_LINES), 1]; ;) {
    const count = Math.ceil((wanted - lines) / GROUPS);
    for (const masses of groups) {
      onProgress?.({ stage: "samples", done: lines, total: Math.ceil(wanted) });
      signal?.throwIfAborted();
      drawLines(
        count,
        streams.at(batch++),
        (z, weight) => (masses[Math.max(0, Math.min(BINS - 1, Math.floor((z - start) / width)))] += weight),
      );
      lines += count;
    }
    const law = lawOf(
      groups[0].map((_, bin) => groups.reduce((sum, masses) => sum + masses[bin], 0)),
      edgeAt,
    );
    const worstDb = Math.max(...CHECKED.map((p) => errorOf(law, normalQuantile(p))));
    wanted = Math.min(most, 1.2 * lines * (worstDb / WANTED_ERROR_DB) ** 2);
    if (worstDb > WANTED_ERROR_DB && wanted > lines) continue;
    const warning = `After ${lines} samples a quantile's standard error is still ${worstDb.toPrecision(2)} dB. Ask for more samples.`;
    const distribution = distributionOf(
      METHOD,
      summands,
      law,
      { samples: lines },
      worstDb > 2 * WANTED_ERROR_DB ? [warning] : [],
    );
    return Object.freeze({
      ...distribution,
      errorDb: (p: number) => (Math.abs(scoreAt(p)) > LAST_SCORE ? Infinity : errorOf(law, scoreAt(p))),
    });
  }
}
