import { workspace } from "./kernel/workspace.js";

/** A matrix held row after row. */
export interface Dense {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

export function denseOf(
  rows: number,
  columns: number,
  entry: (row: number, column: number) => number,
): Dense {
  const values = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) values[i * columns + j] = entry(i, j);
  return { rows, columns, values };
}

export const transposed = ({ rows, columns, values }: Dense) =>
  denseOf(columns, rows, (i, j) => values[j * columns + i]);

export function rowsOf(rows: number, columns: number, entry: (row: number, column: number) => number) {
  const result: number[][] = [];
  for (let i = 0; i < rows; i++) {
    const row = new Array<number>(columns);
    for (let j = 0; j < columns; j++) row[j] = entry(i, j);
    result.push(row);
  }
  return result;
}

export const toRows = ({ rows, columns, values }: Dense) =>
  rowsOf(rows, columns, (i, j) => values[i * columns + j]);

/** A Bᵀ. */
export function timesTransposed(first: Dense, second: Dense): Dense {
  const { rows, columns: depth } = first;
  const columns = second.rows;
  const [operations, a] = workspace((rows + columns) * depth + rows * columns);
  const b = a + rows * depth;
  const c = b + columns * depth;
  const { heap } = operations;
  for (let k = 0; k < rows * depth; k++) heap[a + k] = -first.values[k];
  heap.set(second.values, b);
  heap.fill(0, c, c + rows * columns);
  if (depth > 0 && columns > 0) operations.subtractProducts(c, columns, a, b, depth, 0, rows, columns, depth);
  return { rows, columns, values: heap.slice(c, c + rows * columns) };
}
