export type {
  ComputedSum,
  RareEventEstimator,
  RareProbability,
  SamplingOptions,
  SumDistribution,
  Terms,
  TruthOption,
} from "./api.js";
export { exactSum } from "./exact/exact-sum.js";
export { transformInversion } from "./exact/transform-inversion.js";
export { fourParameter, headHypothesis, tailAsymptote } from "./fits/asymptotes.js";
export { farley, geometricMeanBound, scaledMaximumBound } from "./fits/bounds.js";
export { correlatedMgfMatch } from "./fits/correlated-mgf.js";
export { headAsymptote } from "./fits/head-asymptote.js";
export { logSkewNormal } from "./fits/log-skew-normal.js";
export { mgfMatch, type MgfOptions } from "./fits/mgf.js";
export { fentonWilkinson, lo } from "./fits/moments.js";
export { beaulieuRajwani, beaulieuXie, zhaoDing } from "./fits/paper-curves.js";
export { powerLognormal } from "./fits/power-lognormal.js";
export { schwartzYeh } from "./fits/schwartz-yeh.js";
export { logMomentMatch, logShiftedGamma, momentMatch, pearsonIv } from "./fits/true-moments.js";
export { lognormalSum } from "./lognormal-sum.js";
export { compareMethods, type Comparison, type MethodError, sumByMethod, sumMethods } from "./methods.js";
export { heightOnPaper, levelOnPaper, type OutageOptions, outageProbability } from "./paper.js";
export { commonFactorSampling, plainSampling } from "./sampling/plain.js";
export { headEstimator, tailEstimator, truncatedSampling } from "./sampling/rare-events.js";
