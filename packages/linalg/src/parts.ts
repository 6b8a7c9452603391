// What shadowfield's other packages and its command are built from. Users should not import it.
export { lowerFactor } from "./cholesky.js";
export { clipEigenvalues } from "./eigen.js";
export { factorOrRepair } from "./gaussian-sampler.js";
export { repairMethodField } from "./repair/repair.js";
