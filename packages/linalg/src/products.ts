import { InputError } from "@shadowfield/core";
import { rowsOf } from "./dense.js";
import { type MatrixInput, readDense } from "./input.js";

/** 200 MB as rows of doubles. */
const MAX_ENTRIES = 25e6;

/** The Kronecker product: a block for each entry of `first`, which holds that entry times `second`. */
export function kronecker(first: MatrixInput, second: MatrixInput): number[][] {
  const [outer, inner] = [readDense(first), readDense(second)];
  const [rows, columns] = [outer.rows * inner.rows, outer.columns * inner.columns];
  if (rows * columns > MAX_ENTRIES) {
    throw new InputError(
      `The product would have ${rows} × ${columns} entries, and the limit is ${MAX_ENTRIES}. Work with the two matrices: the product's factor and eigenvalues follow from theirs.`,
    );
  }
  return rowsOf(
    rows,
    columns,
    (i, j) =>
      outer.values[Math.floor(i / inner.rows) * outer.columns + Math.floor(j / inner.columns)] *
      inner.values[(i % inner.rows) * inner.columns + (j % inner.columns)],
  );
}

/** The product entry by entry. That of two positive semidefinite matrices is one too, by Schur's theorem. */
export function hadamard(first: MatrixInput, second: MatrixInput): number[][] {
  const [a, b] = [readDense(first), readDense(second)];
  const { rows, columns } = a;
  if (rows !== b.rows || columns !== b.columns) {
    throw new InputError(
      `A Hadamard product needs two matrices of one shape, not ${rows} × ${columns} and ${b.rows} × ${b.columns}.`,
    );
  }
  return rowsOf(rows, columns, (i, j) => a.values[i * columns + j] * b.values[i * columns + j]);
}
