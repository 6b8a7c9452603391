import { InputError, requireNumber } from "@shadowfield/core";

/** The largest matrix that is factored: 64 MB, and some seconds of work. */
export const MAX_CHOLESKY_SIZE = 4000;

/** A factor L of a positive semidefinite matrix H, with H[order[i]][order[j]] = (L Lᵀ)[i][j]. */
export interface CholeskyFactor {
  readonly size: number;
  /** The number of columns of L that are not zero. */
  readonly rank: number;
  /** The row of H that each row of L stands for. */
  readonly order: Int32Array;
  /** The lower triangle of L, row after row: L[i][j] is at i (i + 1) / 2 + j. */
  readonly lower: Float64Array;
}

/** Entry (row, column) of a symmetric matrix. It is asked only for column ≤ row. */
export type SymmetricEntries = (row: number, column: number) => number;

/** Without pivoting, rounding errors grow as the inverse of the smallest pivot. */
const SAFE_PIVOT = 1e-7;
/** What pivoting leaves of a semidefinite matrix is rounding, far below this share of the diagonal. */
const MAX_REMAINDER = 1e-8;

const rowStart = (row: number) => (row * (row + 1)) / 2;

function dot(lower: Float64Array, first: number, second: number, length: number): number {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += lower[first + k] * lower[second + k];
  return sum;
}

function finiteEntry(entries: SymmetricEntries, row: number, column: number): number {
  const value = row < column ? entries(column, row) : entries(row, column);
  if (Number.isFinite(value)) return value;
  throw new InputError(
    `The matrix holds ${value} at row ${row + 1}, column ${column + 1}. Every entry must be finite.`,
  );
}

/** Solves four rows against the finished rows above them at once, which reads each of those a quarter as often. */
function eliminateFourRows(lower: Float64Array, top: number): void {
  const [a, b, c, d] = [rowStart(top), rowStart(top + 1), rowStart(top + 2), rowStart(top + 3)];
  for (let column = 0, start = 0; column < top; start += ++column) {
    let sumA = 0;
    let sumB = 0;
    let sumC = 0;
    let sumD = 0;
    for (let k = 0; k < column; k++) {
      const above = lower[start + k];
      sumA += lower[a + k] * above;
      sumB += lower[b + k] * above;
      sumC += lower[c + k] * above;
      sumD += lower[d + k] * above;
    }
    const inversePivot = 1 / lower[start + column];
    lower[a + column] = (lower[a + column] - sumA) * inversePivot;
    lower[b + column] = (lower[b + column] - sumB) * inversePivot;
    lower[c + column] = (lower[c + column] - sumC) * inversePivot;
    lower[d + column] = (lower[d + column] - sumD) * inversePivot;
  }
}

/** Factors in the given order. Returns false at the first pivot too small to trust. */
function factorInOrder(lower: Float64Array, size: number, entries: SymmetricEntries): boolean {
  for (let top = 0; top < size; top += 4) {
    const end = Math.min(size, top + 4);
    for (let row = top; row < end; row++) {
      for (let column = 0; column <= row; column++)
        lower[rowStart(row) + column] = finiteEntry(entries, row, column);
    }
    const whole = end - top === 4;
    if (whole) eliminateFourRows(lower, top);
    for (let row = top; row < end; row++) {
      const start = rowStart(row);
      for (let column = whole ? top : 0; column < row; column++) {
        const above = rowStart(column);
        lower[start + column] =
          (lower[start + column] - dot(lower, start, above, column)) / lower[above + column];
      }
      const pivot = lower[start + row] - dot(lower, start, start, row);
      if (!(pivot > SAFE_PIVOT * Math.abs(lower[start + row]))) return false;
      lower[start + row] = Math.sqrt(pivot);
    }
  }
  return true;
}

/** Takes the largest remaining pivot first and stops when only rounding is left (Higham 1990). Returns the rank. */
function factorWithPivoting(lower: Float64Array, order: Int32Array, entries: SymmetricEntries): number {
  const size = order.length;
  const pivots = Float64Array.from(order, (row) => finiteEntry(entries, row, row));
  const scale = pivots.reduce((largest, pivot) => Math.max(largest, pivot), 0);
  const remainder = (row: number, column: number, rank: number) =>
    finiteEntry(entries, order[row], order[column]) - dot(lower, rowStart(row), rowStart(column), rank);
  lower.fill(0);
  let rank = 0;
  for (; rank < size; rank++) {
    let best = rank;
    for (let row = rank + 1; row < size; row++) if (pivots[row] > pivots[best]) best = row;
    if (pivots[best] <= 4 * size * Number.EPSILON * scale) break;
    [order[rank], order[best]] = [order[best], order[rank]];
    [pivots[rank], pivots[best]] = [pivots[best], pivots[rank]];
    const displaced = lower.slice(rowStart(rank), rowStart(rank) + rank);
    lower.copyWithin(rowStart(rank), rowStart(best), rowStart(best) + rank);
    lower.set(displaced, rowStart(best));
    const root = Math.sqrt(pivots[rank]);
    lower[rowStart(rank) + rank] = root;
    for (let row = rank + 1; row < size; row++) {
      const value = remainder(row, rank, rank) / root;
      lower[rowStart(row) + rank] = value;
      pivots[row] -= value * value;
    }
  }
  for (let row = rank; row < size; row++) {
    for (let column = rank; column <= row; column++) {
      const left = remainder(row, column, rank);
      if (Math.abs(left) <= MAX_REMAINDER * scale) continue;
      throw new NotSemidefiniteError(
        `The matrix is not positive semidefinite: its factor misses row ${order[row] + 1}, column ${order[column] + 1} ` +
          `by ${Math.abs(left).toPrecision(2)}. No random vector has this covariance.`,
      );
    }
  }
  return rank;
}

/** Thrown for a matrix that no random vector can have as its covariance. */
export class NotSemidefiniteError extends InputError {}

/**
 * Factors a positive semidefinite matrix. Singular ones, as from coincident points, are valid.
 * Costs size³/6 multiplications.
 * @throws {@link NotSemidefiniteError} rather than return a factor that does not reproduce the matrix.
 * @example
 * semidefiniteCholesky(3, (i, j) => 0.5 ** Math.abs(i - j)).rank; // 3
 */
export function semidefiniteCholesky(size: number, entries: SymmetricEntries): CholeskyFactor {
  requireNumber("size", size, { integer: true, min: 0, max: MAX_CHOLESKY_SIZE });
  const lower = new Float64Array(rowStart(size));
  const order = new Int32Array(size).map((_, row) => row);
  const rank = factorInOrder(lower, size, entries) ? size : factorWithPivoting(lower, order, entries);
  return { size, rank, order, lower };
}

/** Turns `rank` independent standard normals into a vector whose covariance is the factored matrix. */
export function correlate(
  { size, rank, order, lower }: CholeskyFactor,
  normals: ArrayLike<number>,
): Float64Array {
  const vector = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let k = 0, start = rowStart(row), end = Math.min(row + 1, rank); k < end; k++)
      sum += lower[start + k] * normals[k];
    vector[order[row]] = sum;
  }
  return vector;
}
