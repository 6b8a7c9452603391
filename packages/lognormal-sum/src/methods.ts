import { choiceField, isInputError, listField, numberField } from "@shadowfield/core";
import { requireKeys, unlessRefused } from "@shadowfield/core/parts";
import type { ComputedSum, SamplingOptions, SumDistribution, Terms } from "./api.js";
import { exactSum } from "./exact/exact-sum.js";
import { transformInversion } from "./exact/transform-inversion.js";
import { fourParameter, headHypothesis, tailAsymptote } from "./fits/asymptotes.js";
import { farley, geometricMeanBound, scaledMaximumBound } from "./fits/bounds.js";
import { correlatedMgfMatch } from "./fits/correlated-mgf.js";
import { headAsymptote } from "./fits/head-asymptote.js";
import { logSkewNormal } from "./fits/log-skew-normal.js";
import { mgfMatch, type MgfOptions } from "./fits/mgf.js";
import { fentonWilkinson, lo } from "./fits/moments.js";
import { beaulieuRajwani, beaulieuXie, zhaoDing } from "./fits/paper-curves.js";
import { powerLognormal } from "./fits/power-lognormal.js";
import { schwartzYeh } from "./fits/schwartz-yeh.js";
import { logMomentMatch, logShiftedGamma, momentMatch, pearsonIv } from "./fits/true-moments.js";
import { lognormalSum } from "./lognormal-sum.js";
import { commonFactorSampling, plainSampling } from "./sampling/plain.js";
import { headEstimator, tailEstimator, truncatedSampling } from "./sampling/rare-events.js";
import { readTerms } from "./terms.js";

/** `truth` is a function, so that a closed form never computes it. */
type Approximation = (terms: Terms, truth: () => SumDistribution) => SumDistribution;

const mgf =
  (options: MgfOptions): Approximation =>
  (terms, truth) =>
    readTerms(terms).common === 0
      ? mgfMatch(terms, options)
      : correlatedMgfMatch(terms, { ...options, truth: truth() });

const onTruth =
  (fit: typeof beaulieuXie): Approximation =>
  (terms, truth) =>
    fit(terms, { truth: truth() });

const approximations = (): Record<string, Approximation> => ({
  "fenton-wilkinson": fentonWilkinson,
  "moments-2-3": (terms, truth) => momentMatch(terms, { order: 2, truth: truth() }),
  "moments-negative": (terms, truth) => momentMatch(terms, { order: -2, truth: truth() }),
  "schwartz-yeh": schwartzYeh,
  "log-moments": onTruth(logMomentMatch),
  lo,
  "mgf-head": mgf({ region: "head" }),
  "mgf-tail": mgf({ region: "tail" }),
  "mgf-head-published": mgf({ region: "head", form: "published" }),
  "mgf-tail-published": mgf({ region: "tail", form: "published" }),
  "beaulieu-xie": onTruth(beaulieuXie),
  farley,
  "scaled-maximum-bound": scaledMaximumBound,
  "geometric-mean-bound": geometricMeanBound,
  "head-asymptote": headAsymptote,
  "head-hypothesis": headHypothesis,
  "tail-asymptote": tailAsymptote,
  "power-lognormal": powerLognormal,
  "four-parameter": fourParameter,
  "log-skew-normal": logSkewNormal,
  "log-shifted-gamma": onTruth(logShiftedGamma),
  "beaulieu-rajwani": onTruth(beaulieuRajwani),
  "zhao-ding": onTruth(zhaoDing),
  "pearson-iv": onTruth(pearsonIv),
});

const computations = (): Record<string, (terms: Terms, options: SamplingOptions) => ComputedSum> => ({
  auto: lognormalSum,
  convolution: (terms, { onProgress, signal }) => exactSum(terms, { onProgress, signal }),
  "transform-inversion": transformInversion,
  "plain-sampling": plainSampling,
  "common-factor": commonFactorSampling,
  "truncated-sampling": truncatedSampling,
  "head-estimator": headEstimator,
  "tail-estimator": tailEstimator,
});

/** The names that {@link sumByMethod} takes: the ways to compute the sum itself, and then its approximations. */
export const sumMethods: readonly string[] = Object.freeze(
  Object.keys({ ...computations(), ...approximations() }),
);

/** Any method by its name. Importing this bundles them all. */
export function sumByMethod(
  method: string,
  terms: Terms,
  options: SamplingOptions = {},
): SumDistribution | ComputedSum {
  const name = choiceField(sumMethods).read(method, "method");
  return (
    computations()[name]?.(terms, options) ??
    approximations()[name](terms, () => lognormalSum(terms, options))
  );
}

/** How far one approximation is from the truth. */
export interface MethodError {
  /** One of {@link sumMethods}. */
  readonly method: string;
  /** What it gives for the terms. */
  readonly distribution: SumDistribution;
  /** Its quantile less the true one at each probability; `null` where it has none. */
  readonly errorsDb: readonly (number | null)[];
}

/** Every approximation beside the truth. */
export interface Comparison {
  /** What the errors are measured from. */
  readonly truth: SumDistribution;
  /** The one with the least worst error first. */
  readonly methods: readonly MethodError[];
  /** The methods that refuse these terms, and why. */
  readonly notApplicable: readonly { readonly method: string; readonly reason: string }[];
}

function orRefusal<T>(work: () => T): T | Error {
  try {
    return work();
  } catch (error) {
    if (isInputError(error)) return error;
    throw error;
  }
}

/**
 * The error of every approximation that applies.
 * @param options - `quantiles` defaults to 1e-3, 0.01, 0.5, 0.99, 0.999 and 0.9999, and `truth` to that of `lognormalSum`.
 * @example
 * compareMethods({ meanDb: 0, sigmaDb: 12, count: 6 }).methods.map(({ method, errorsDb }) => [method, errorsDb]);
 */
export function compareMethods(
  terms: Terms,
  options: { readonly quantiles?: readonly number[]; readonly truth?: SumDistribution } = {},
): Comparison {
  const { quantiles = [1e-3, 0.01, 0.5, 0.99, 0.999, 0.9999], truth = lognormalSum(terms) } = requireKeys(
    "",
    options,
    ["quantiles", "truth"],
  );
  const truthsDb = listField(numberField({ above: 0, below: 1 }), { min: 1 })
    .read(quantiles, "quantiles")
    .map(truth.quantile);
  const [methods, notApplicable]: [MethodError[], Comparison["notApplicable"][number][]] = [[], []];
  for (const [method, fit] of Object.entries(approximations())) {
    const distribution = orRefusal(() => fit(terms, () => truth));
    if (distribution instanceof Error)
      notApplicable.push({ method, reason: String(distribution.cause ?? distribution.message) });
    else {
      const levelsDb = quantiles.map((p) => unlessRefused(() => distribution.quantile(p)));
      methods.push({
        method,
        distribution,
        errorsDb: levelsDb.map((levelDb, k) => (levelDb === null ? null : levelDb - truthsDb[k])),
      });
    }
  }
  const worst = ({ errorsDb }: MethodError) =>
    Math.max(...errorsDb.map((error) => Math.abs(error ?? Number.MAX_VALUE)));
  return { truth, methods: methods.sort((a, b) => worst(a) - worst(b)), notApplicable };
}
