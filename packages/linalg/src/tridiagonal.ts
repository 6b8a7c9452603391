// The symmetric QR algorithm (Golub and Van Loan, section 8.3), arranged so that every inner loop runs along a row.
import type { Dense } from "./dense.js";
import type { Packed } from "./input.js";
import { type Operations, rowStart } from "./kernel/operations.js";
import { workspace } from "./kernel/workspace.js";

/** Eigenvalues in rising order, and a row of `vectors` for each. */
export interface Spectrum {
  readonly values: Float64Array;
  readonly vectors: Dense;
}

interface Tridiagonal {
  readonly diagonal: Float64Array;
  /** Entry k joins rows k and k + 1. */
  readonly beside: Float64Array;
}

/** Of a matrix scaled to 1. Below it a row is zero for every purpose, and its square would soon underflow. */
const NEGLIGIBLE = 1e-100;

/** Leaves in each row the vector u, of length √2, whose reflection I − u uᵀ cleared it. */
function reduce(operations: Operations, a: number, product: number, size: number): Tridiagonal {
  const { heap } = operations;
  const beside = new Float64Array(size);
  for (let length = size - 1; length > 0; length--) {
    const u = a + rowStart(length);
    const last = heap[u + length - 1];
    const norm = Math.sqrt(operations.dot(u, u, length));
    if (norm < NEGLIGIBLE) {
      heap.fill(0, u, u + length);
      continue;
    }
    beside[length - 1] = last > 0 ? -norm : norm;
    heap[u + length - 1] -= beside[length - 1];
    const scale = 1 / Math.sqrt(norm * (norm + Math.abs(last)));
    for (let k = 0; k < length; k++) heap[u + k] *= scale;
    for (let i = 0; i < length; i++) {
      heap[product + i] = operations.dot(a + rowStart(i), u, i + 1);
      operations.addScaled(product, a + rowStart(i), heap[u + i], i);
    }
    operations.addScaled(product, u, -0.5 * operations.dot(product, u, length), length);
    for (let i = 0; i < length; i++) {
      operations.addScaled(a + rowStart(i), product, -heap[u + i], i + 1);
      operations.addScaled(a + rowStart(i), u, -heap[product + i], i + 1);
    }
  }
  return { diagonal: beside.map((_, i) => heap[a + rowStart(i) + i]), beside };
}

function accumulateReflections(operations: Operations, a: number, basis: number, size: number): void {
  const { heap } = operations;
  heap.fill(0, basis, basis + size * size);
  for (let i = 0; i < size; i++) {
    const row = basis + i * size;
    heap[row + i] = 1;
    for (let length = i + 1; length < size; length++) {
      const u = a + rowStart(length);
      operations.addScaled(row, u, -operations.dot(row, u, length), length);
    }
  }
}

type Rotation = (row: number, cosine: number, sine: number) => void;

/** One implicit QR step with Wilkinson's shift, on rows `first` to `last`. */
function chaseBulge({ diagonal, beside }: Tridiagonal, first: number, last: number, rotate?: Rotation): void {
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const coupling = beside[last - 1] ** 2;
  const shift = diagonal[last] - coupling / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + coupling));
  let x = diagonal[first] - shift;
  let bulge = beside[first];
  for (let k = first; k < last; k++) {
    const length = Math.sqrt(x * x + bulge * bulge);
    if (length < NEGLIGIBLE) return;
    const cosine = x / length;
    const sine = bulge / length;
    if (k > first) beside[k - 1] = length;
    const gap = sine * (diagonal[k + 1] - diagonal[k]) + 2 * cosine * beside[k];
    diagonal[k] += sine * gap;
    diagonal[k + 1] -= sine * gap;
    x = beside[k] = cosine * gap - beside[k];
    bulge = sine * beside[k + 1];
    beside[k + 1] *= k + 1 < last ? cosine : 1;
    rotate?.(k, cosine, sine);
  }
}

function diagonalize(matrix: Tridiagonal, rotate?: Rotation): void {
  const { diagonal, beside } = matrix;
  const norm = diagonal.reduce((most, value, k) => Math.max(most, Math.abs(value) + Math.abs(beside[k])), 0);
  const isSplitAt = (k: number) => Math.abs(beside[k]) <= 0.5 * Number.EPSILON * norm;
  for (let last = diagonal.length - 1, steps = 0; last > 0;) {
    if (isSplitAt(last - 1)) {
      last--;
      continue;
    }
    if (++steps > 60 * diagonal.length) throw new Error("The eigenvalues did not converge.");
    let first = last - 1;
    while (first > 0 && !isSplitAt(first - 1)) first--;
    chaseBulge(matrix, first, last, rotate);
  }
}

/** Without vectors, `vectors` has no rows, and the work is a quarter. */
export function spectrumOf({ size, lower }: Packed, withVectors: boolean): Spectrum {
  const rows = withVectors ? size : 0;
  const [operations, a] = workspace(lower.length + size + rows * size);
  const { heap } = operations;
  const basis = a + lower.length + size;
  let scale = 0;
  for (const value of lower) scale = Math.max(scale, Math.abs(value));
  for (let k = 0; k < lower.length; k++) heap[a + k] = lower[k] / (scale || 1);
  const tridiagonal = reduce(operations, a, a + lower.length, size);
  accumulateReflections(operations, a, basis, rows);
  const rotate: Rotation = (row, cosine, sine) =>
    operations.rotate(basis + row * size, basis + (row + 1) * size, cosine, sine, size);
  diagonalize(tridiagonal, withVectors ? rotate : undefined);
  const { diagonal } = tridiagonal;
  const order = [...diagonal.keys()].sort((i, j) => diagonal[i] - diagonal[j]);
  const vectors = new Float64Array(rows * size);
  for (let i = 0; i < rows; i++)
    vectors.set(heap.subarray(basis + order[i] * size, basis + (order[i] + 1) * size), i * size);
  return {
    values: Float64Array.from(order, (i) => scale * diagonal[i]),
    vectors: { rows, columns: size, values: vectors },
  };
}
