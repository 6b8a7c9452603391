import { InputError } from "@shadowfield/core";
import { entryOf, type Packed } from "./input.js";

/** Thrown for a matrix that no random vector can have as its covariance. */
export class NotSemidefiniteError extends InputError {}

/** An eigenvalue within this of zero is rounding: 1e-12 × the size × the largest diagonal entry. */
export function roundingOf(matrix: Packed): number {
  let largest = 0;
  for (let i = 0; i < matrix.size; i++) largest = Math.max(largest, entryOf(matrix, i, i));
  return 1e-12 * matrix.size * largest;
}

export function notSemidefinite(evidence: string): NotSemidefiniteError {
  return new NotSemidefiniteError(
    `The matrix is not positive semidefinite: ${evidence}, so no random vector has this covariance. repairCorrelation finds the nearest matrix that one can have.`,
  );
}
