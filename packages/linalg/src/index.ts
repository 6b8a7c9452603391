export {
  cholesky,
  type CholeskyFactor,
  correlate,
  factorRows,
  MAX_CHOLESKY_SIZE,
  semidefiniteCholesky,
} from "./cholesky.js";
export { definiteness, type Definiteness, isSemidefinite } from "./definiteness.js";
export { eigensystem, type Eigensystem, eigenvalues, symmetricRoot } from "./eigen.js";
export { gaussianSampler, type GaussianSampler, type GaussianSamplerOptions } from "./gaussian-sampler.js";
export type { MatrixInput, SymmetricInput } from "./input.js";
export { leastSquares, type LeastSquares } from "./least-squares.js";
export { hadamard, kronecker } from "./products.js";
export {
  type Repair,
  repairCorrelation,
  type RepairMethod,
  type RepairOptions,
  type RepairReport,
} from "./repair/repair.js";
export { NotSemidefiniteError } from "./rounding.js";
export { logDeterminant, solve, whiten } from "./solve.js";
