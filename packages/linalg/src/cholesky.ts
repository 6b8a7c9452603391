import { InputError } from "@shadowfield/core";
import { rowsOf } from "./dense.js";
import { eliminateInOrder, eliminateWithPivoting } from "./elimination.js";
import { type Packed, readSymmetric, type SizeLimit, type SymmetricInput } from "./input.js";
import { rowStart } from "./kernel/operations.js";
import { notSemidefinite, roundingOf } from "./rounding.js";

/** The largest matrix that is factored. It takes about 1 GB and half a minute. */
export const MAX_CHOLESKY_SIZE = 10_000;

export const CHOLESKY_LIMIT: SizeLimit = {
  rows: MAX_CHOLESKY_SIZE,
  remedy:
    "A factor's time grows as the cube of the size. Use fewer points, or a field, which needs no matrix.",
};

/** A factor L of a positive semidefinite matrix H, with H[order[i]][order[j]] = (L Lᵀ)[i][j]. */
export interface CholeskyFactor {
  /** The number of rows of H. */
  readonly size: number;
  /** The number of columns of L that are not zero. */
  readonly rank: number;
  /** The row of H that each row of L stands for. */
  readonly order: Int32Array;
  /** The lower triangle of L, row after row: L[i][j] is at i (i + 1) / 2 + j. */
  readonly lower: Float64Array;
}

/** Without pivoting, rounding in later pivots grows as the inverse of the smallest, and would hide the rank. */
const SAFE_PIVOT = 1e-7;

/** Moves the factor out of the workspace, into the memory that held the matrix. */
function inOrder({ size, lower }: Packed, factored: Float64Array): CholeskyFactor {
  lower.set(factored);
  return { size, rank: size, order: new Int32Array(size).map((_, row) => row), lower };
}

/**
 * Factors a positive definite matrix in the given order, so that L is lower triangular. Costs size³/6 multiplications.
 * @throws RangeError for a singular or indefinite matrix, rather than return a wrong factor.
 * @example
 * logDeterminant(cholesky([[4, 2], [2, 2]])); // ln 4
 */
export function cholesky(matrix: SymmetricInput): CholeskyFactor {
  const packed = readSymmetric(matrix, CHOLESKY_LIMIT);
  const result = eliminateInOrder(packed, 4 * packed.size * Number.EPSILON);
  if ("lower" in result) return inOrder(packed, result.lower);
  const { rank } = factorSemidefinite(packed);
  throw new InputError(
    `The matrix is singular: row ${result.failedRow + 1} follows from those above it, and the rank is ${Math.min(rank, packed.size - 1)} of ${packed.size}. Use semidefiniteCholesky, or add a nugget to the diagonal.`,
  );
}

/** The packed lower triangle of L in the given order, or undefined if the matrix is not positive definite. */
export function lowerFactor(matrix: SymmetricInput): Float64Array | undefined {
  const result = eliminateInOrder(readSymmetric(matrix, CHOLESKY_LIMIT), 0);
  return "lower" in result ? result.lower.slice() : undefined;
}

/** Overwrites the matrix, unless it throws. */
export function factorSemidefinite(matrix: Packed): CholeskyFactor {
  const plain = eliminateInOrder(matrix, SAFE_PIVOT);
  if ("lower" in plain) return inOrder(matrix, plain.lower);
  const rounding = roundingOf(matrix);
  const { eigenvalueBound, largestRemainder, ...factor } = eliminateWithPivoting(matrix, rounding);
  if (eigenvalueBound >= -rounding) return { size: matrix.size, ...factor };
  // Pivoting can magnify a negative eigenvalue of rounding size. Lifting all of them by that much settles it.
  const lifted = eliminateInOrder(matrix, 0, rounding || Number.MIN_VALUE);
  if ("failedRow" in lifted)
    throw notSemidefinite(
      `its rows and columns up to number ${lifted.failedRow + 1} have a negative eigenvalue`,
    );
  return largestRemainder <= 100 * rounding
    ? { size: matrix.size, ...factor }
    : inOrder(matrix, lifted.lower);
}

/**
 * Factors a positive semidefinite matrix and finds its rank. Singular ones, as from coincident points, are valid;
 * their rows are taken in another order.
 * @throws {@link NotSemidefiniteError} rather than return a factor that does not reproduce the matrix.
 * @example
 * semidefiniteCholesky({ size: 3, entry: (i, j) => Math.cos(i - j) }).rank; // 2
 */
export function semidefiniteCholesky(matrix: SymmetricInput): CholeskyFactor {
  return factorSemidefinite(readSymmetric(matrix, CHOLESKY_LIMIT));
}

/** The factor as a matrix C of `size` rows and `rank` columns, with C Cᵀ the factored matrix. */
export function factorRows({ size, rank, order, lower }: CholeskyFactor): number[][] {
  const placeOf = new Int32Array(size);
  order.forEach((row, place) => (placeOf[row] = place));
  return rowsOf(size, rank, (i, j) => (j <= placeOf[i] ? lower[rowStart(placeOf[i]) + j] : 0));
}

/** Turns `rank` independent standard normals into a vector whose covariance is the factored matrix. */
export function correlate(
  { size, rank, order, lower }: CholeskyFactor,
  normals: ArrayLike<number>,
): Float64Array {
  if (!(normals.length >= rank))
    throw new InputError(`A factor of rank ${rank} needs that many normals, not ${normals.length}.`);
  const vector = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let k = 0, start = rowStart(row), end = Math.min(row + 1, rank); k < end; k++)
      sum += lower[start + k] * normals[k];
    vector[order[row]] = sum;
  }
  return vector;
}
