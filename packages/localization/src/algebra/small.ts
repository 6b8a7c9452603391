// Matrices of a few rows, where the checks and copies of `@shadowfield/linalg` would cost more than the arithmetic.

export type Matrix = readonly (readonly number[])[];

/** An information matrix, scaled to a unit diagonal, is singular once its inverse has an entry above this. */
export const SINGULAR_VARIANCE = 1e11;

/** The inverse of a positive definite matrix, or `null` if it is singular. */
export function inverseOf(matrix: Matrix): number[][] | null {
  const rows = matrix.map((row) => [...row]);
  for (const [k, pivotRow] of rows.entries()) {
    const pivot = pivotRow[k];
    if (!(pivot > matrix[k][k] / SINGULAR_VARIANCE)) return null;
    pivotRow[k] = 1;
    for (let j = 0; j < rows.length; j++) pivotRow[j] /= pivot;
    for (const row of rows) {
      if (row === pivotRow) continue;
      const factor = row[k];
      row[k] = 0;
      for (let j = 0; j < rows.length; j++) row[j] -= factor * pivotRow[j];
    }
  }
  if (rows.some((row, k) => row[k] * matrix[k][k] > SINGULAR_VARIANCE)) return null;
  return rows.map((row, i) => row.map((value, j) => (value + rows[j][i]) / 2));
}

export const squareOf = (size: number, entry: (row: number, column: number) => number) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));

export const scaled = (matrix: Matrix, factor: number) =>
  matrix.map((row) => row.map((value) => value * factor));

export const traceOf = (matrix: Matrix) => matrix.reduce((sum, row, k) => sum + row[k], 0);

export const leadingBlock = (matrix: Matrix, size: number) => squareOf(size, (i, j) => matrix[i][j]);

export const productOf = (first: Matrix, second: Matrix) =>
  squareOf(first.length, (i, j) => first[i].reduce((sum, value, k) => sum + value * second[k][j], 0));

/** vᵀ M v. */
export const quadraticForm = (matrix: Matrix, vector: readonly number[]) =>
  matrix.reduce(
    (sum, row, i) => sum + vector[i] * row.reduce((inner, value, j) => inner + value * vector[j], 0),
    0,
  );

/** Whether the information along one axis is rounding beside that along another. */
export function isFlattened(matrix: Matrix): boolean {
  const floor = traceOf(matrix) / SINGULAR_VARIANCE;
  return matrix.some((row, k) => !(row[k] > floor));
}
