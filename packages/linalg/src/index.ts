export { correlate, MAX_CHOLESKY_SIZE, NotSemidefiniteError, semidefiniteCholesky } from "./cholesky.js";
export type { CholeskyFactor, SymmetricEntries } from "./cholesky.js";
