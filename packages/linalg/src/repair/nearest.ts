// Higham's (2002) nearest correlation matrix, by Newton's method on the dual (Qi and Sun 2006). The answer is
// (A + diag y)₊ for the y that gives it the wanted diagonal. Alternating projections reach the same matrix, with
// hundreds of eigendecompositions where this takes about ten.
import { type Dense, denseOf, timesTransposed, transposed } from "../dense.js";
import { withEigenvalues } from "../eigen.js";
import type { Packed } from "../input.js";
import { rowStart } from "../kernel/operations.js";
import { type Spectrum, spectrumOf } from "../tridiagonal.js";

const MAX_STEPS = 200;
const MAX_HALVINGS = 30;
const MAX_INNER_STEPS = 200;
/** On the length of the diagonal's error, which bounds the error of every entry but for a modest factor. */
const TOLERANCE = 1e-11;

/** The dual function at one shift of the diagonal. */
interface DualPoint {
  readonly shifts: Float64Array;
  readonly spectrum: Spectrum;
  readonly value: number;
  readonly gradient: Float64Array;
  readonly error: number;
}

const dot = (first: Float64Array, second: Float64Array) =>
  first.reduce((sum, x, i) => sum + x * second[i], 0);

function dualAt({ size, lower }: Packed, diagonal: number, shifts: Float64Array): DualPoint {
  const shifted = lower.slice();
  shifts.forEach((shift, i) => (shifted[rowStart(i) + i] = diagonal + shift));
  const spectrum = spectrumOf({ size, lower: shifted }, true);
  const gradient = new Float64Array(size).fill(-diagonal);
  let value = -diagonal * shifts.reduce((sum, shift) => sum + shift, 0);
  for (const [k, eigenvalue] of spectrum.values.entries()) {
    if (eigenvalue <= 0) continue;
    value += eigenvalue ** 2 / 2;
    for (let i = 0; i < size; i++) gradient[i] += eigenvalue * spectrum.vectors.values[k * size + i] ** 2;
  }
  return { shifts, spectrum, value, gradient, error: Math.sqrt(dot(gradient, gradient)) };
}

/** The Jacobian of the gradient as a product, and its diagonal. Both work on the smaller of the two signs' eigenspaces. */
function jacobianAt({ values, vectors }: Spectrum) {
  const size = values.length;
  const negatives = values.filter((value) => value <= 0).length;
  const usesNegatives = 2 * negatives < size;
  const [from, count] = usesNegatives ? [0, negatives] : [negatives, size - negatives];
  const weights = denseOf(count, size, (s, k) =>
    k >= from && k < from + count ? 1 : (2 * values[from + s]) / (values[from + s] - values[k]),
  );
  const part = { ...weights, values: vectors.values.subarray(from * size, (from + count) * size) };
  const columns = transposed(vectors);
  const mapped = (matrix: Dense, map: (value: number, index: number) => number): Dense => ({
    ...matrix,
    values: matrix.values.map(map),
  });
  function columnSums(first: Dense, second: Dense, complementOf: (i: number) => number): Float64Array {
    const sums = new Float64Array(size);
    for (let k = 0; k < count * size; k++) sums[k % size] += first.values[k] * second.values[k];
    return usesNegatives ? sums.map((sum, i) => complementOf(i) - sum) : sums;
  }
  const squared = (matrix: Dense) => mapped(matrix, (value) => value * value);
  return {
    diagonal: columnSums(squared(part), timesTransposed(weights, squared(columns)), () => 1),
    times(direction: Float64Array): Float64Array {
      const turned = timesTransposed(
        mapped(part, (value, k) => value * direction[k % size]),
        vectors,
      );
      const weighted = mapped(turned, (value, k) => value * weights.values[k]);
      return columnSums(part, timesTransposed(weighted, columns), (i) => direction[i]);
    },
  };
}

/** Conjugate gradients, only as exact as quadratic convergence needs. */
function newtonStep({ spectrum, gradient, error }: DualPoint): Float64Array {
  const jacobian = jacobianAt(spectrum);
  // Far from the answer the Jacobian can be singular.
  const ridge = 1e-9 * Math.min(1, error);
  const precondition = (vector: Float64Array) =>
    vector.map((x, i) => x / Math.max(1e-8, jacobian.diagonal[i]));
  const step = new Float64Array(gradient.length);
  const residual = gradient.map((x) => -x);
  let direction = precondition(residual);
  let size = dot(residual, direction);
  for (let k = 0; k < MAX_INNER_STEPS; k++) {
    const image = jacobian.times(direction).map((x, i) => x + ridge * direction[i]);
    const length = size / dot(direction, image);
    if (!(length > 0 && length < Infinity)) return k === 0 ? residual : step;
    for (let i = 0; i < step.length; i++) {
      step[i] += length * direction[i];
      residual[i] -= length * image[i];
    }
    if (Math.sqrt(dot(residual, residual)) <= Math.max(TOLERANCE / 10, Math.min(0.01, error) * error)) break;
    const scaled = precondition(residual);
    const nextSize = dot(residual, scaled);
    direction = scaled.map((x, i) => x + (nextSize / size) * direction[i]);
    size = nextSize;
  }
  return step;
}

/** The nearest semidefinite matrix with `diagonal` all along its diagonal, to within `TOLERANCE` if it `converged`. */
export function nearestWithDiagonal(matrix: Packed, diagonal: number, onStep: (steps: number) => void) {
  let point = dualAt(matrix, diagonal, new Float64Array(matrix.size));
  const norm = ({ spectrum: { values } }: DualPoint) => Math.max(-values[0], values[values.length - 1]);
  const isConverged = () =>
    point.error <= Math.max(TOLERANCE, 8 * Math.sqrt(matrix.size) * Number.EPSILON * norm(point));
  function advance(): DualPoint | undefined {
    const step = newtonStep(point);
    const slope = dot(point.gradient, step);
    // Near the answer the value changes by less than its rounding, and only the gradient shows progress.
    const rounding = 100 * Number.EPSILON * (Math.abs(point.value) + matrix.size * norm(point));
    for (let k = 0, length = 1; k < MAX_HALVINGS; k++, length /= 2) {
      const next = dualAt(
        matrix,
        diagonal,
        point.shifts.map((shift, i) => shift + length * step[i]),
      );
      const change = next.value - point.value;
      if (Math.abs(change) < rounding ? next.error < point.error : change <= 1e-4 * length * slope)
        return next;
    }
    return undefined;
  }
  let iterations = 0;
  for (; iterations < MAX_STEPS && !isConverged(); iterations++) {
    onStep(iterations);
    const next = advance();
    if (!next) break;
    point = next;
  }
  const nearest = withEigenvalues(point.spectrum, (value) => Math.max(0, value));
  return { nearest, iterations, converged: isConverged() };
}
