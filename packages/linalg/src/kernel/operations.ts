/** Where a row of a packed lower triangle starts. */
export const rowStart = (row: number) => (row * (row + 1)) / 2;

/** The width that marks a matrix as a packed lower triangle. */
export const PACKED = 0;

/** The inner loops of every factorisation, on matrices that lie in `heap`. Matrices are named by where they start. */
export interface Operations {
  readonly heap: Float64Array;
  dot(first: number, second: number, length: number): number;
  /** target += scale × source. */
  addScaled(target: number, source: number, scale: number, length: number): void;
  /** Turns two rows: first' = cos × first + sin × second, second' = cos × second − sin × first. */
  rotate(first: number, second: number, cosine: number, sine: number, length: number): void;
  /** C −= A Bᵀ over `depth` columns of A and B, for rows and columns from `from` on. A packed C stops at its diagonal. */
  subtractProducts(
    c: number,
    cWidth: number,
    a: number,
    b: number,
    width: number,
    from: number,
    rows: number,
    columns: number,
    depth: number,
  ): void;
  /** Forward substitution in each row of X against a packed triangle. Columns before `fromColumn` are solved already. */
  solveRows(
    x: number,
    width: number,
    fromRow: number,
    toRow: number,
    lower: number,
    fromColumn: number,
    toColumn: number,
  ): void;
}

const rowAt = (start: number, width: number, row: number) =>
  start + (width === PACKED ? rowStart(row) : row * width);

/** The twin of assembly/index.ts: its test oracle, and the path where there is no WebAssembly. */
export class PlainOperations implements Operations {
  constructor(readonly heap: Float64Array) {}

  dot(first: number, second: number, length: number): number {
    const { heap } = this;
    let sum = 0;
    for (let k = 0; k < length; k++) sum += heap[first + k] * heap[second + k];
    return sum;
  }

  addScaled(target: number, source: number, scale: number, length: number): void {
    const { heap } = this;
    for (let k = 0; k < length; k++) heap[target + k] += scale * heap[source + k];
  }

  rotate(first: number, second: number, cosine: number, sine: number, length: number): void {
    const { heap } = this;
    for (let k = 0; k < length; k++) {
      const old = heap[first + k];
      heap[first + k] = cosine * old + sine * heap[second + k];
      heap[second + k] = cosine * heap[second + k] - sine * old;
    }
  }

  subtractProducts(
    ...[c, cWidth, a, b, width, from, rows, columns, depth]: Parameters<Operations["subtractProducts"]>
  ): void {
    for (let i = from; i < rows; i++) {
      for (let j = from; j < (cWidth === PACKED ? i + 1 : columns); j++)
        this.heap[rowAt(c, cWidth, i) + j] -= this.dot(rowAt(a, width, i), rowAt(b, width, j), depth);
    }
  }

  solveRows(
    ...[x, width, fromRow, toRow, lower, fromColumn, toColumn]: Parameters<Operations["solveRows"]>
  ): void {
    const { heap } = this;
    for (let i = fromRow; i < toRow; i++) {
      const row = rowAt(x, width, i);
      for (let j = fromColumn; j < toColumn; j++) {
        const above = lower + rowStart(j);
        heap[row + j] = (heap[row + j] - this.dot(row, above, j)) / heap[above + j];
      }
    }
  }
}
