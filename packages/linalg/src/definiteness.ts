import { InputError } from "@shadowfield/core";
import { requireKeys, requireNumber } from "@shadowfield/core/parts";
import { CHOLESKY_LIMIT } from "./cholesky.js";
import { EIGEN_LIMIT } from "./eigen.js";
import { eliminateInOrder } from "./elimination.js";
import { readSymmetric, type SymmetricInput } from "./input.js";
import { roundingOf } from "./rounding.js";
import { spectrumOf } from "./tridiagonal.js";

/** What the eigenvalues say about a symmetric matrix. */
export interface Definiteness {
  /** `semidefinite` is singular and valid: its least eigenvalue is zero within `tolerance`. */
  readonly status: "definite" | "semidefinite" | "indefinite";
  /** The least eigenvalue. */
  readonly minEigenvalue: number;
  /** In rising order. */
  readonly eigenvalues: Float64Array;
  /** How many eigenvalues differ from zero by more than `tolerance`. */
  readonly rank: number;
  /** What rounding can explain: 1e-12 × the size × the largest diagonal entry. */
  readonly tolerance: number;
}

/**
 * Tells a singular matrix, whose least eigenvalue is negative by rounding alone, from an indefinite one.
 * @example
 * definiteness([[1, 1, 0], [1, 1, 1], [0, 1, 1]]).minEigenvalue; // -0.4142
 */
export function definiteness(matrix: SymmetricInput): Definiteness {
  const packed = readSymmetric(matrix, EIGEN_LIMIT);
  if (packed.size === 0) throw new InputError("The matrix is empty, so it has no eigenvalues.");
  const eigenvalues = spectrumOf(packed, false).values;
  const [minEigenvalue] = eigenvalues;
  const tolerance = roundingOf(packed);
  return {
    status:
      minEigenvalue > tolerance ? "definite" : minEigenvalue >= -tolerance ? "semidefinite" : "indefinite",
    minEigenvalue,
    eigenvalues,
    rank: eigenvalues.filter((value) => Math.abs(value) > tolerance).length,
    tolerance,
  };
}

/**
 * True if no eigenvalue is below −`tolerance`. It factors the matrix, which is ten times faster than {@link definiteness}.
 * @param options - `tolerance` defaults to that of {@link Definiteness}.
 */
export function isSemidefinite(
  matrix: SymmetricInput,
  options: { readonly tolerance?: number } = {},
): boolean {
  requireKeys("", options, ["tolerance"]);
  const packed = readSymmetric(matrix, CHOLESKY_LIMIT);
  const tolerance = requireNumber("tolerance", options.tolerance ?? roundingOf(packed), { min: 0 });
  return "lower" in eliminateInOrder(packed, 0, tolerance || Number.MIN_VALUE);
}
