import { InputError } from "@shadowfield/core";
import { isList } from "@shadowfield/core/parts";
import type { CholeskyFactor } from "./cholesky.js";
import { readVector } from "./input.js";
import { rowStart } from "./kernel/operations.js";
import { workspace } from "./kernel/workspace.js";

/** From this many vectors on, the kernel repays copying the factor into it. */
const KERNEL_FROM = 4;
/** Vectors in the kernel at a time, which bounds its memory. */
const BATCH = 192;

type Vectors = ArrayLike<number> | readonly ArrayLike<number>[];

function requireFullRank({ size, rank }: CholeskyFactor, consequence: string): void {
  if (rank === size) return;
  throw new InputError(
    `The matrix is singular, of rank ${rank} in ${size} rows, so ${consequence}. Merge repeated points, or add a nugget to the diagonal.`,
  );
}

function forward(lower: Float64Array, x: Float64Array): void {
  for (let row = 0, at = 0; row < x.length; at += ++row) {
    let sum = 0;
    for (let k = 0; k < row; k++) sum += lower[at + k] * x[k];
    x[row] = (x[row] - sum) / lower[at + row];
  }
}

function backward(lower: Float64Array, x: Float64Array): void {
  for (let row = x.length - 1; row >= 0; row--) {
    const at = rowStart(row);
    const value = (x[row] /= lower[at + row]);
    for (let k = 0; k < row; k++) x[k] -= value * lower[at + k];
  }
}

/** Lᵀ with its rows and columns reversed is lower triangular again, so one kernel serves both directions. */
function substitute({ size, lower }: CholeskyFactor, vectors: Float64Array[], isBackward: boolean): void {
  if (vectors.length < KERNEL_FROM || size === 0)
    return vectors.forEach((vector) => (isBackward ? backward : forward)(lower, vector));
  const [operations, triangle] = workspace(lower.length + size * Math.min(BATCH, vectors.length));
  const { heap } = operations;
  const rows = triangle + lower.length;
  if (!isBackward) heap.set(lower, triangle);
  else {
    for (let i = 0, k = 0; i < size; i++)
      for (let j = 0; j <= i; j++) heap[triangle + rowStart(size - 1 - j) + size - 1 - i] = lower[k++];
  }
  for (let first = 0; first < vectors.length; first += BATCH) {
    const batch = vectors.slice(first, first + BATCH);
    batch.forEach((vector, i) => heap.set(isBackward ? vector.reverse() : vector, rows + i * size));
    operations.solveRows(rows, size, 0, batch.length, triangle, 0, size);
    batch.forEach((vector, i) => {
      vector.set(heap.subarray(rows + i * size, rows + (i + 1) * size));
      if (isBackward) vector.reverse();
    });
  }
}

function whitened(factor: CholeskyFactor, given: Vectors): { vectors: Float64Array[]; isMany: boolean } {
  const { size, order } = factor;
  requireFullRank(factor, "it has no inverse");
  const isMany = Array.isArray(given) && (given.length === 0 ? size > 0 : isList(given[0]));
  const vectors = ((isMany ? given : [given]) as ArrayLike<number>[]).map((vector, index) => {
    const copy = readVector(isMany ? `vectors[${index}]` : "vector", vector, size);
    for (let i = 0; i < size; i++) copy[i] = vector[order[i]];
    return copy;
  });
  substitute(factor, vectors, false);
  return { vectors, isMany };
}

/**
 * The inverse of {@link correlate}: solves C x = b for the factor C. The squares of x sum to bᵀ H⁻¹ b.
 * Many vectors in one call are several times faster than one at a time.
 */
export function whiten(factor: CholeskyFactor, vector: ArrayLike<number>): Float64Array;
export function whiten(factor: CholeskyFactor, vectors: readonly ArrayLike<number>[]): Float64Array[];
export function whiten(factor: CholeskyFactor, given: Vectors): Float64Array | Float64Array[] {
  const { vectors, isMany } = whitened(factor, given);
  return isMany ? vectors : vectors[0];
}

/**
 * Solves H x = b for the factored matrix H, for one vector or for each of many.
 * @example
 * solve(cholesky([[4, 2], [2, 2]]), [2, 0]); // [1, -1]
 */
export function solve(factor: CholeskyFactor, vector: ArrayLike<number>): Float64Array;
export function solve(factor: CholeskyFactor, vectors: readonly ArrayLike<number>[]): Float64Array[];
export function solve(factor: CholeskyFactor, given: Vectors): Float64Array | Float64Array[] {
  const { vectors, isMany } = whitened(factor, given);
  substitute(factor, vectors, true);
  const pivoted = new Float64Array(factor.size);
  for (const vector of vectors) {
    pivoted.set(vector);
    for (let i = 0; i < vector.length; i++) vector[factor.order[i]] = pivoted[i];
  }
  return isMany ? vectors : vectors[0];
}

/** The natural logarithm of the factored matrix's determinant. */
export function logDeterminant(factor: CholeskyFactor): number {
  requireFullRank(factor, "its determinant is 0 and has no logarithm");
  let sum = 0;
  for (let i = 0; i < factor.size; i++) sum += Math.log(factor.lower[rowStart(i) + i]);
  return 2 * sum;
}
