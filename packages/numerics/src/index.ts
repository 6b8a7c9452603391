export { besselJ, logBesselI0, logBesselK } from "./bessel.js";
export { betaCdf, studentQuantile } from "./beta.js";
export { digamma, logGamma, trigamma } from "./gamma.js";
export { logSumExp } from "./logarithms.js";
export { erfcx, logNormalCdf, normalCdf, normalDensity, normalQuantile } from "./normal.js";
export { gaussHermite, gaussLegendre, type QuadratureRule } from "./quadrature.js";
export { findRoot } from "./roots.js";
export { minimize, type MinimizeOptions, type Minimum } from "./simplex.js";
export { sampleMean, sampleQuantile, sampleVariance } from "./statistics.js";
