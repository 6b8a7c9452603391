// The two Cholesky algorithms. Neither changes its input.
import type { Packed } from "./input.js";
import { type Operations, PACKED, rowStart } from "./kernel/operations.js";
import { workspace } from "./kernel/workspace.js";

/** Rows that are solved together against all those above them. */
const PANEL_ROWS = 24;
/** Pivots taken between two updates of the remaining matrix. */
const PANEL_COLUMNS = 48;

/** A view of a factor in the workspace, or the row whose pivot failed. */
export type Elimination = { readonly lower: Float64Array } | { readonly failedRow: number };

/** Factors the matrix plus `shift` × I in the given order, while every pivot exceeds `leastShare` of its diagonal entry. */
export function eliminateInOrder({ size, lower }: Packed, leastShare: number, shift = 0): Elimination {
  const [operations, start] = workspace(lower.length);
  const { heap } = operations;
  heap.set(lower, start);
  for (let row = 0; row < size; row++) {
    const [panelTop, tileTop] = [row - (row % PANEL_ROWS), row - (row % 4)];
    if (row === panelTop)
      operations.solveRows(start, PACKED, row, Math.min(size, row + PANEL_ROWS), start, 0, row);
    else if (row === tileTop)
      operations.solveRows(start, PACKED, row, Math.min(size, row + 4), start, panelTop, row);
    else operations.solveRows(start, PACKED, row, row + 1, start, tileTop, row);
    const at = start + rowStart(row);
    const diagonal = heap[at + row] + shift;
    const pivot = diagonal - operations.dot(at, at, row);
    if (!(pivot > leastShare * Math.abs(diagonal))) return { failedRow: row };
    heap[at + row] = Math.sqrt(pivot);
  }
  return { lower: heap.subarray(start, start + lower.length) };
}

/** A factor that stops short of the full rank, and what it leaves of the matrix. */
export interface PivotedElimination {
  readonly lower: Float64Array;
  readonly order: Int32Array;
  readonly rank: number;
  readonly largestRemainder: number;
  /** Gershgorin's bound on the remainder's least eigenvalue, below which the matrix has none. */
  readonly eigenvalueBound: number;
}

function swap(values: Float64Array | Int32Array, i: number, j: number): void {
  const held = values[i];
  values[i] = values[j];
  values[j] = held;
}

/** Exchanges two rows, and the same two columns, of a packed symmetric matrix. */
function swapSymmetric(lower: Float64Array, size: number, first: number, second: number): void {
  const [a, b] = [rowStart(first), rowStart(second)];
  for (let k = 0; k < first; k++) swap(lower, a + k, b + k);
  swap(lower, a + first, b + second);
  for (let k = first + 1; k < second; k++) swap(lower, rowStart(k) + first, b + k);
  for (let k = second + 1; k < size; k++) swap(lower, rowStart(k) + first, rowStart(k) + second);
}

function takePivots(operations: Operations, start: number, order: Int32Array, leastPivot: number): number {
  const size = order.length;
  const lower = operations.heap.subarray(start);
  const pivots = Float64Array.from(order, (row) => lower[rowStart(row) + row]);
  for (let rank = 0, panel = 0; ; rank++) {
    let best = rank;
    for (let row = rank + 1; row < size; row++) if (pivots[row] > pivots[best]) best = row;
    const isDone = !(pivots[best] > leastPivot);
    if (isDone || rank - panel === PANEL_COLUMNS) {
      const columns = start + panel;
      operations.subtractProducts(start, PACKED, columns, columns, PACKED, rank, size, size, rank - panel);
      panel = rank;
    }
    if (isDone) return rank;
    swap(order, rank, best);
    swap(pivots, rank, best);
    swapSymmetric(lower, size, rank, best);
    const root = Math.sqrt(pivots[rank]);
    const pivotRow = start + rowStart(rank) + panel;
    lower[rowStart(rank) + rank] = root;
    for (let row = rank + 1; row < size; row++) {
      const at = rowStart(row);
      const value = (lower[at + rank] - operations.dot(start + at + panel, pivotRow, rank - panel)) / root;
      lower[at + rank] = value;
      pivots[row] -= value * value;
    }
  }
}

/** Takes the largest remaining pivot first, until none exceeds `leastPivot` (Higham 1990), in panels. */
export function eliminateWithPivoting(matrix: Packed, leastPivot: number): PivotedElimination {
  const { size } = matrix;
  const [operations, start] = workspace(matrix.lower.length);
  operations.heap.set(matrix.lower, start);
  const order = new Int32Array(size).map((_, row) => row);
  const rank = takePivots(operations, start, order, leastPivot);
  const lower = operations.heap.slice(start, start + matrix.lower.length);
  const discEdges = new Float64Array(size);
  let largestRemainder = 0;
  for (let row = rank; row < size; row++) {
    const at = rowStart(row);
    for (let column = rank; column < row; column++) {
      discEdges[row] -= Math.abs(lower[at + column]);
      discEdges[column] -= Math.abs(lower[at + column]);
      largestRemainder = Math.max(largestRemainder, Math.abs(lower[at + column]));
    }
    discEdges[row] += lower[at + row];
    largestRemainder = Math.max(largestRemainder, Math.abs(lower[at + row]));
    lower.fill(0, at + rank, at + row + 1);
  }
  const eigenvalueBound = discEdges.reduce((least, edge) => Math.min(least, edge), 0);
  return { lower, order, rank, largestRemainder, eigenvalueBound };
}
