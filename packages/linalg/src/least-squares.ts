import { InputError } from "@shadowfield/core";
import { SingularValueDecomposition } from "ml-matrix";
import { toRows } from "./dense.js";
import { type MatrixInput, readDense, readVector } from "./input.js";

/** The x that brings A x nearest to b. */
export interface LeastSquares {
  /** Where `rank` is below the number of columns, many do equally well, and this is the shortest. */
  readonly solution: Float64Array;
  /** That of A, within rounding. */
  readonly rank: number;
  /** The length of A x − b. */
  readonly residual: number;
}

/**
 * Solves a general system, of any shape and rank, by its singular values.
 * @example
 * leastSquares([[1, 0], [1, 1], [1, 2]], [1, 3, 5]).solution; // [1, 2]
 */
export function leastSquares(matrix: MatrixInput, values: ArrayLike<number>): LeastSquares {
  const rows = toRows(readDense(matrix));
  if (!rows[0]?.length) throw new InputError("The matrix is empty, so there is nothing to solve.");
  const target = readVector("values", values, rows.length);
  const { leftSingularVectors, diagonal, rightSingularVectors, rank } = new SingularValueDecomposition(rows, {
    autoTranspose: true,
  });
  const weights = diagonal
    .slice(0, rank)
    .map(
      (singular, k) =>
        target.reduce((sum, value, i) => sum + value * leftSingularVectors.get(i, k), 0) / singular,
    );
  const solution = Float64Array.from(rows[0], (_, j) =>
    weights.reduce((sum, weight, k) => sum + weight * rightSingularVectors.get(j, k), 0),
  );
  const misses = rows.map((row, i) => row.reduce((sum, entry, j) => sum + entry * solution[j], -target[i]));
  return { solution, rank, residual: Math.sqrt(misses.reduce((sum, miss) => sum + miss * miss, 0)) };
}
