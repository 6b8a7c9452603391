import { InputError, InputTypeError } from "@shadowfield/core";
import { describeValue, fieldError, fieldTypeError, isList, requireNumber } from "@shadowfield/core/parts";
import { type Dense, denseOf } from "./dense.js";
import { rowStart } from "./kernel/operations.js";

/** An array of rows, or an ml-matrix object. Results are arrays of rows, which ml-matrix's `new Matrix` takes. */
export type MatrixInput =
  | readonly ArrayLike<number>[]
  | { readonly rows: number; readonly columns: number; get(row: number, column: number): number };

/** A symmetric matrix: written out, or as a function, which saves holding it twice. */
export type SymmetricInput =
  | MatrixInput
  | {
      readonly size: number;
      /** Called once for each entry with column ≤ row. */
      entry(row: number, column: number): number;
    };

/** The lower triangle of a symmetric matrix, row after row. */
export interface Packed {
  readonly size: number;
  readonly lower: Float64Array;
}

/** The most rows that a computation takes, and what to do with more. */
export interface SizeLimit {
  readonly rows: number;
  readonly remedy: string;
}

/** Two sums of the same products differ by far less than this share. */
const MAX_ASYMMETRY = 1e-11;
const BAND = 64;

const place = (row: number, column: number) => `row ${row + 1}, column ${column + 1}`;

function finite(value: unknown, row: number, column: number): number {
  if (Number.isFinite(value)) return value as number;
  throw new (typeof value === "number" ? InputError : InputTypeError)(
    `The matrix holds ${describeValue(value)} at ${place(row, column)}. Every entry must be a finite number.`,
  );
}

function shapeOf(matrix: MatrixInput): Exclude<MatrixInput, readonly unknown[]> {
  if (!Array.isArray(matrix)) {
    if (typeof (matrix as { get?: unknown } | null)?.get === "function" && "rows" in matrix) return matrix;
    throw new InputTypeError(
      `A matrix must be an array of rows or an ml-matrix object, but is ${describeValue(matrix)}.`,
    );
  }
  for (const [i, row] of matrix.entries()) {
    if (!isList(row))
      throw new InputTypeError(`Row ${i + 1} of the matrix must be a list, but is ${describeValue(row)}.`);
    const { length } = matrix[0];
    if (row.length === length) continue;
    const problem = row.length < length ? "is missing" : "is beyond the end of row 1";
    throw new InputError(
      `The matrix is ragged: ${place(i, Math.min(row.length, length))} ${problem}. Give every row the same length.`,
    );
  }
  return { rows: matrix.length, columns: matrix[0]?.length ?? 0, get: (i, j) => matrix[i][j] };
}

export function readDense(matrix: MatrixInput): Dense {
  const shape = shapeOf(matrix);
  return denseOf(shape.rows, shape.columns, (i, j) => finite(shape.get(i, j), i, j));
}

export function packedOf(size: number, entry: (row: number, column: number) => number): Packed {
  const lower = new Float64Array(rowStart(size));
  for (let i = 0, k = 0; i < size; i++) for (let j = 0; j <= i; j++) lower[k++] = entry(i, j);
  return { size, lower };
}

export const entryOf = ({ lower }: Packed, i: number, j: number) =>
  i < j ? lower[rowStart(j) + i] : lower[rowStart(i) + j];

function requireWithin(size: number, { rows, remedy }: SizeLimit): number {
  if (size > rows) throw new InputError(`The matrix has ${size} rows, and the limit is ${rows}. ${remedy}`);
  return size;
}

/** Copies a row up to the diagonal, with NaN for what is no number. */
function copyRow(row: ArrayLike<unknown>, length: number, lower: Float64Array, at: number): void {
  for (let j = 0; j < length; j++) {
    const value = row[j];
    if (typeof value === "number") lower[at + j] = value;
    else lower[at + j] = NaN;
  }
}

/** True if column `j` of the copy is finite and equals `mirror`, from row `top` to before `bottom`. */
function isMirrored(
  lower: Float64Array,
  mirror: ArrayLike<number>,
  j: number,
  top: number,
  bottom: number,
): boolean {
  for (let i = top, at = ((top * (top + 1)) >> 1) + j; i < bottom; at += ++i)
    if (lower[at] !== mirror[i] || !Number.isFinite(lower[at])) return false;
  return true;
}

/** Checks in bands, since a walk down each column would take half as long as the factorisation. */
function packRows(rows: readonly ArrayLike<number>[], checkEntry: (i: number, j: number) => void): Packed {
  const size = rows.length;
  const lower = new Float64Array(rowStart(size));
  for (let top = 0; top < size; top += BAND) {
    const bottom = Math.min(size, top + BAND);
    for (let i = top; i < bottom; i++) copyRow(rows[i], i + 1, lower, rowStart(i));
    for (let j = 0; j < bottom; j++) {
      const first = Math.max(top, j);
      if (!isMirrored(lower, rows[j], j, first, bottom))
        for (let i = first; i < bottom; i++) checkEntry(i, j);
    }
  }
  return { size, lower };
}

/** A checked copy, which the caller may overwrite. */
export function readSymmetric(matrix: SymmetricInput, limit: SizeLimit): Packed {
  if (typeof matrix === "object" && matrix !== null && "entry" in matrix) {
    const size = requireWithin(requireNumber("size", matrix.size, { integer: true, min: 0 }), limit);
    return packedOf(size, (i, j) => finite(matrix.entry(i, j), i, j));
  }
  const shape = shapeOf(matrix);
  const { rows, columns } = shape;
  if (rows !== columns) {
    throw new InputError(
      `The matrix must be square, but has ${rows} ${rows === 1 ? "row" : "rows"} and ${columns} ${columns === 1 ? "column" : "columns"}: ${rows < columns ? `row ${rows + 1}` : `column ${columns + 1}`} is missing.`,
    );
  }
  requireWithin(rows, limit);
  const rootAt = (i: number) => Math.sqrt(Math.abs(finite(shape.get(i, i), i, i)));
  function checkedEntry(i: number, j: number): number {
    const above = finite(shape.get(j, i), j, i);
    const below = finite(shape.get(i, j), i, j);
    const gap = Math.abs(above - below);
    if (gap === 0 || gap <= MAX_ASYMMETRY * Math.max(rootAt(i) * rootAt(j), Math.abs(below))) return below;
    throw new InputError(
      `The matrix is not symmetric: ${place(j, i)} holds ${above}, but ${place(i, j)} holds ${below}. Make the two equal.`,
    );
  }
  return Array.isArray(matrix) ? packRows(matrix, checkedEntry) : packedOf(rows, checkedEntry);
}

export function readVector(name: string, vector: ArrayLike<number>, length: number): Float64Array {
  if (!isList(vector)) throw fieldTypeError(name, `must be a list, but is ${describeValue(vector)}.`);
  if (vector.length !== length)
    throw fieldError(name, `must hold ${length} numbers, one for each row, but holds ${vector.length}.`);
  const copy = new Float64Array(length);
  for (let i = 0; i < length; i++)
    copy[i] = Number.isFinite(vector[i]) ? vector[i] : requireNumber(`${name}[${i}]`, vector[i]);
  return copy;
}
