// Wu, Mehta and Zhang (2005), equations 7 and 8: match Ψ(s) = E[exp(−s S)] at two values of s.
import { choiceField, listField, NEPERS_PER_DB, numberField, orNone, withDefault } from "@shadowfield/core";
import { fieldError, objectField } from "@shadowfield/core/parts";
import { findRoot, gaussHermite, logSumExp, normalDensity, type QuadratureRule } from "@shadowfield/numerics";
import type { SumDistribution, Terms } from "../api.js";
import { lognormalFit } from "../law.js";
import { distinctTerms, notApplicable, readTerms, type Summands } from "../terms.js";
import { twoMoments } from "./moments.js";

/** Where and how to match. */
export interface MgfOptions {
  /** Which end of the distribution to favour. Default `"head"`, the low levels. */
  readonly region?: "head" | "tail";
  /**
   * `scale-free`, the default, takes s in units of the sum's median and converged integrals. `published` takes the
   * paper's s and 12 Gauss-Hermite nodes, which suit only sums near 0 to 20 dB.
   */
  readonly form?: "scale-free" | "published";
  /** Two values of s instead of the region's. */
  readonly points?: readonly [number, number];
  /** Gauss-Hermite nodes instead of the form's integrals. */
  readonly nodes?: number;
}

const POINTS = {
  "scale-free": { head: [5, 25], tail: [0.025, 0.125] },
  published: { head: [0.2, 1], tail: [0.001, 0.005] },
};

/** ln E[exp(−e^(mean + sigma X))] for a standard normal X. */
function logTransform(mean: number, sigma: number, rule: QuadratureRule | null): number {
  if (sigma === 0) return -Math.exp(mean);
  // The integrand peaks where x + σ e^(mean + σx) = 0.
  const peak = rule
    ? 0
    : findRoot(
        (x) => x + sigma * Math.exp(Math.min(300, mean + sigma * x)),
        Math.min(0, -mean / sigma),
        1,
        1e-3,
      );
  const step = Math.min(0.5 / Math.sqrt(1 - peak * sigma), 0.3 / sigma);
  const nodes =
    rule?.nodes ?? new Float64Array(Math.ceil((19 + sigma) / step)).map((_, k) => peak - 9.5 + k * step);
  const powers = nodes.map((x) => Math.exp(mean + sigma * x));
  const lost = nodes.reduce(
    (sum, x, k) => sum - (rule?.weights[k] ?? step * normalDensity(x)) * Math.expm1(-powers[k]),
    0,
  );
  // Near 1 the transform is known by what it lacks.
  if (lost < 0.5 && peak > -2) return Math.log1p(-lost);
  return logSumExp(
    nodes.map(
      (x, k) =>
        (rule ? Math.log(rule.weights[k]) : Math.log(step / Math.sqrt(2 * Math.PI)) - (x * x) / 2) -
        powers[k],
    ),
  );
}

/** Solves for the lognormal whose transform is the sum's at both points. `ofSum` takes ln s. */
export function matchTransform(
  summands: Summands,
  options: MgfOptions,
  ofSum: (logS: number, rule: QuadratureRule | null) => number,
  publishedNodes: number | null,
): SumDistribution {
  const { region, form, ...given } = objectField({
    region: withDefault(choiceField(["head", "tail"]), "head"),
    form: withDefault(choiceField(["scale-free", "published"]), "scale-free"),
    points: orNone(listField(numberField({ above: 0 }), { min: 2, max: 2 })),
    nodes: orNone(numberField({ integer: true, min: 2, max: 100 })),
  }).read(options, "");
  const method = `mgf-${region}${form === "published" ? "-published" : ""}`;
  const { logMean, logRatio } = twoMoments(summands);
  const median = logMean - logRatio / 2;
  if (summands.size === 1 || logRatio < 1e-9)
    return lognormalFit(method, summands, median, Math.sqrt(logRatio));
  const nodes = given.nodes ?? (form === "published" ? publishedNodes : null);
  const rule = nodes === null ? null : gaussHermite(nodes);
  const logUnit = form === "published" ? summands.offsetDb * NEPERS_PER_DB : -median;
  const [low, high] = (given.points ?? POINTS[form][region])
    .map((s) => Math.log(s) + logUnit)
    .sort((a, b) => a - b);
  if (low === high) throw fieldError("points", "must be two different values of s.");
  const [atLow, atHigh] = [low, high].map((logS) => Math.log(-ofSum(logS, rule)));
  const heightAt = (mean: number, sigma: number) => Math.log(-logTransform(mean, sigma, rule));
  const meanFor = (sigma: number) =>
    findRoot((mean) => heightAt(mean + low, sigma) - atLow, atLow - low, 0.5);
  // A wider lognormal has a flatter transform.
  const miss = (logSigma: number) =>
    logSigma > 3
      ? 1
      : logSigma < -14
        ? -1
        : atHigh - heightAt(meanFor(Math.exp(logSigma)) + high, Math.exp(logSigma));
  const logSigma = Number.isFinite(atLow + atHigh)
    ? findRoot(miss, Math.log(Math.min(1, logRatio)) / 2, 0.3, 1e-10)
    : NaN;
  if (Number.isFinite(logSigma) && Math.abs(miss(logSigma)) < 1e-7 && atHigh - atLow < high - low - 1e-11)
    return lognormalFit(method, summands, meanFor(Math.exp(logSigma)), Math.exp(logSigma));
  throw notApplicable(
    method,
    `no lognormal matches the sum at these values of s${form === "published" ? ", which suit only sums near 0 to 20 dB" : ""}`,
  );
}

/**
 * The lognormal whose moment generating function matches the sum's at two points. For independent terms;
 * `correlatedMgfMatch` takes any.
 */
export function mgfMatch(terms: Terms, options: MgfOptions = {}): SumDistribution {
  const summands = readTerms(terms);
  if (summands.common !== 0) throw notApplicable("mgf", "it needs independent terms. Use correlatedMgfMatch");
  const groups = distinctTerms(summands);
  const ofSum = (logS: number, rule: QuadratureRule | null) =>
    groups.reduce((sum, { mean, sigma, count }) => sum + count * logTransform(mean + logS, sigma, rule), 0);
  return matchTransform(summands, options, ofSum, 12);
}
