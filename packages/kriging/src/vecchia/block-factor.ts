// Every use of Vecchia's approximation factors thousands of blocks of 10 to 150 rows, and floors each pivot in its own
// way. That stays apart from linalg's kernel, whose checks and copies cost more than the arithmetic of a block of up to
// about 30 rows. On the largest blocks the kernel is faster. `npm run bench -- kriging` compares the two.

/** Turns the row at `row`, of `length` entries, into that of the Cholesky factor. Returns the sum of its squares. */
function eliminate(lower: Float64Array, inverses: Float64Array, row: number, length: number): number {
  let squares = 0;
  let j = 0;
  let above = 0;
  // Columns taken together share their loads, and their sums do not wait for each other.
  for (; j + 3 < length; above += 4 * j + 6, j += 4) {
    const above1 = above + j;
    const above2 = above1 + j + 1;
    const above3 = above2 + j + 2;
    let a = lower[row + j];
    let b = lower[row + j + 1];
    let c = lower[row + j + 2];
    let d = lower[row + j + 3];
    for (let k = 0; k < j; k++) {
      const known = lower[row + k];
      a -= known * lower[above + k];
      b -= known * lower[above1 + k];
      c -= known * lower[above2 + k];
      d -= known * lower[above3 + k];
    }
    lower[row + j] = a *= inverses[j];
    lower[row + j + 1] = b = (b - a * lower[above1 + j]) * inverses[j + 1];
    lower[row + j + 2] = c = (c - a * lower[above2 + j] - b * lower[above2 + j + 1]) * inverses[j + 2];
    d = d - a * lower[above3 + j] - b * lower[above3 + j + 1] - c * lower[above3 + j + 2];
    lower[row + j + 3] = d *= inverses[j + 3];
    squares = squares + (a * a + b * b) + (c * c + d * d);
  }
  for (; j + 1 < length; above += 2 * j + 1, j += 2) {
    let first = lower[row + j];
    let second = lower[row + j + 1];
    for (let k = 0; k < j; k++) {
      const known = lower[row + k];
      first -= known * lower[above + k];
      second -= known * lower[above + j + k];
    }
    lower[row + j] = first *= inverses[j];
    lower[row + j + 1] = second = (second - first * lower[above + 2 * j]) * inverses[j + 1];
    squares += first * first + second * second;
  }
  if (j === length) return squares;
  let last = lower[row + j];
  for (let k = 0; k < j; k++) last -= lower[row + k] * lower[above + k];
  lower[row + j] = last *= inverses[j];
  return squares + last * last;
}

/** Where a row starts, in a lower triangle without its diagonal. */
export const rowStart = (row: number) => (row * (row - 1)) / 2;

/** A Cholesky factor that is grown a row at a time. */
export class BlockFactor {
  /** The factor without its diagonal, row after row, and then any spare places. */
  readonly lower: Float64Array;
  /** One over each entry of the diagonal. */
  readonly inverses: Float64Array;

  constructor(mostRows: number, spare = 0) {
    this.lower = new Float64Array(rowStart(mostRows) + spare);
    this.inverses = new Float64Array(mostRows);
  }

  /**
   * Turns a value's covariances with the first `length` rows, which lie in `lower` from `at` on, into its row of the
   * factor. Returns the variance that those rows explain.
   */
  eliminate(at: number, length: number): number {
    return eliminate(this.lower, this.inverses, at, length);
  }

  /** Closes a row with the variance that is left of it. */
  setPivot(row: number, variance: number): void {
    this.inverses[row] = 1 / Math.sqrt(variance);
  }

  /** The weights with which the rows before `row` best predict it, written from `first` on. */
  predictionWeights(row: number, weights: Float64Array | number[], first = 0): void {
    const { lower, inverses } = this;
    for (let j = row - 1; j >= 0; j--) {
      let sum = lower[rowStart(row) + j];
      for (let k = j + 1; k < row; k++) sum -= lower[rowStart(k) + j] * weights[first + k];
      weights[first + j] = sum * inverses[j];
    }
  }
}
