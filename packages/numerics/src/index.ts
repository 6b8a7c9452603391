export { logBesselI0 } from "./bessel.js";
export { BlockHistogram } from "./block-histogram.js";
export { logGamma } from "./gamma.js";
export { estimateExceedance, estimateQuantile, type IntervalEstimate } from "./intervals.js";
export { normalCdf, normalQuantile } from "./normal.js";
export { samplePoisson } from "./poisson.js";
export { endCrowdedRule, gaussLegendre, type QuadratureRule } from "./quadrature.js";
export { findCrossing, lastAtMost } from "./roots.js";
export { sampleMean, sampleVariance } from "./statistics.js";
