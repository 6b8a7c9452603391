import { type Dense, denseOf, timesTransposed, toRows } from "./dense.js";
import { readSymmetric, type SizeLimit, type SymmetricInput } from "./input.js";
import { notSemidefinite, roundingOf } from "./rounding.js";
import { type Spectrum, spectrumOf } from "./tridiagonal.js";

/** The largest matrix whose eigenvalues are found. It takes half a minute, and a few minutes with the vectors. */
const MAX_EIGEN_SIZE = 5000;

export const EIGEN_LIMIT: SizeLimit = {
  rows: MAX_EIGEN_SIZE,
  remedy: "To test or sample a larger one, use isSemidefinite or semidefiniteCholesky.",
};

/** The eigenvalues of a symmetric matrix, with their vectors. */
export interface Eigensystem {
  /** In rising order. */
  readonly values: Float64Array;
  /** `vectors[k]` has length 1 and belongs to `values[k]`. */
  readonly vectors: number[][];
}

/** The eigenvalues of a symmetric matrix, in rising order. */
export function eigenvalues(matrix: SymmetricInput): Float64Array {
  return spectrumOf(readSymmetric(matrix, EIGEN_LIMIT), false).values;
}

/**
 * The eigenvalues and eigenvectors of a symmetric matrix.
 * @example
 * eigensystem([[2, 1], [1, 2]]).values; // [1, 3]
 */
export function eigensystem(matrix: SymmetricInput): Eigensystem {
  const { values, vectors } = spectrumOf(readSymmetric(matrix, EIGEN_LIMIT), true);
  return { values, vectors: toRows(vectors) };
}

/** The matrix with the same vectors and other eigenvalues, none negative. It is a Gram matrix, so rounding keeps it semidefinite. */
export function withEigenvalues({ values, vectors }: Spectrum, replace: (value: number) => number): Dense {
  const size = values.length;
  const roots = values.map((value) => Math.sqrt(replace(value)));
  const kept = [...roots.keys()].filter((k) => roots[k] > 0);
  const half = denseOf(size, kept.length, (i, k) => roots[kept[k]] * vectors.values[kept[k] * size + i]);
  return timesTransposed(half, half);
}

/** The nearest matrix with no eigenvalue below `least`, row after row, and the sum of the negative ones that it lost. */
export function clipEigenvalues(
  matrix: SymmetricInput,
  least: number,
): { values: Float64Array; clipped: number } {
  const spectrum = spectrumOf(readSymmetric(matrix, EIGEN_LIMIT), true);
  return {
    values: withEigenvalues(spectrum, (value) => Math.max(least, value)).values,
    clipped: spectrum.values.reduce((sum, value) => sum - Math.min(0, value), 0),
  };
}

/**
 * The symmetric matrix whose square is the given one. Unlike a Cholesky factor it does not depend on the order of
 * the rows, and it changes smoothly with the matrix.
 * @throws {@link NotSemidefiniteError} for a negative eigenvalue beyond rounding.
 */
export function symmetricRoot(matrix: SymmetricInput): number[][] {
  const packed = readSymmetric(matrix, EIGEN_LIMIT);
  const spectrum = spectrumOf(packed, true);
  const [least] = spectrum.values;
  const rounding = roundingOf(packed);
  if (least < -rounding) throw notSemidefinite(`it has the eigenvalue ${least.toPrecision(4)}`);
  // The root of an eigenvalue that should be 0 would raise its rounding from 1e-16 to 1e-8.
  return toRows(withEigenvalues(spectrum, (value) => (value > 1e-3 * rounding ? Math.sqrt(value) : 0)));
}
