// Circulant embedding (Dietrich and Newsam 1997). A real field needs only half of the spectrum, and two real
// transforms ride in one complex one, so a map takes about a third of the textbook's transforms.
import type { RandomStreams } from "@shadowfield/core";
import { transformOf } from "../kernel/fourier.js";
import { bulkNormals } from "../kernel/normals.js";

/** Columns and rows; both powers of two. */
export type Torus = readonly [number, number];

/** The covariance at a lag in cells. */
export type LagCovariance = (i: number, j: number) => number;

/** Doubles between two columns of a draw. Without them a row's entries would all fall in a few sets of the cache. */
const PADDING = 8;

// The work on one line is in functions of its own, which V8 optimises better than the inner loops of a long call.

/**
 * Puts two Hermitian sequences in `input` as a + i b, so that their real transforms come out as its two parts.
 * Their entries lie `step` apart from `a` and `b` on, but for the real one in the middle, which lies `middle` on.
 */
function setHermitianPair(
  input: Float64Array,
  halves: Float64Array,
  [a, b]: readonly [number, number],
  step: number,
  middle: number,
  scale: number,
): void {
  const size = input.length >> 1;
  input[0] = halves[a];
  input[1] = halves[b];
  input[size] = halves[a + middle];
  input[size + 1] = halves[b + middle];
  for (let k = 2; k < size; k += 2) {
    a += step;
    b += step;
    input[k] = scale * (halves[a] - halves[b + 1]);
    input[k + 1] = scale * (halves[a + 1] + halves[b]);
    input[2 * size - k] = scale * (halves[a] + halves[b + 1]);
    input[2 * size - k + 1] = scale * (halves[b] - halves[a + 1]);
  }
}

/** Copies `count` real parts of a transform, or imaginary ones if `part` is 1. */
function copyPart(output: Float64Array, part: number, target: Float64Array, at: number, count: number): void {
  for (let k = 0; k < count; k++) target[at + k] = output[2 * k + part];
}

/** Puts row `j` of the covariance in the real parts of `input`, or in the imaginary ones if `part` is 1. */
function setRow(
  input: Float64Array,
  part: number,
  covariance: LagCovariance,
  j: number,
  isEven: boolean,
): void {
  const width = input.length >> 1;
  for (let i = 0; 2 * i <= width; i++) input[2 * i + part] = covariance(i, j);
  if (isEven) for (let i = 1; 2 * i < width; i++) input[2 * (width - i) + part] = input[2 * i + part];
  else for (let i = 1; 2 * i < width; i++) input[2 * (width - i) + part] = covariance(-i, j);
}

/** Parts the transform of two real rows, and stores four doubles in each column from `at` on. */
function storeRowPair(output: Float64Array, columns: Float64Array, at: number, height: number): void {
  const last = output.length - 1;
  for (let k = 0; at < columns.length; k += 2, at += height) {
    const mirror = -k & last;
    columns[at] = (output[k] + output[mirror]) / 2;
    columns[at + 1] = (output[k + 1] - output[mirror + 1]) / 2;
    columns[at + 2] = (output[k + 1] + output[mirror + 1]) / 2;
    columns[at + 3] = (output[mirror] - output[k]) / 2;
  }
}

/**
 * Rows 0 to height/2 of the covariance, transformed along x, a column after another. The other rows are their
 * conjugates. The first and the last count as real and share a place, so a column takes `height` doubles.
 */
function transformRows([width, height]: Torus, covariance: LagCovariance, isEven: boolean): Float64Array {
  const columns = new Float64Array((width / 2 + 1) * height);
  const { input, output, run } = transformOf(width);
  for (let j = 0; j < height / 2; j += 2) {
    setRow(input, 0, covariance, j, isEven);
    setRow(input, 1, covariance, j + 1, isEven);
    run();
    storeRowPair(output, columns, 2 * j, height);
  }
  setRow(input.fill(0), 0, covariance, height / 2, isEven);
  run();
  for (let q = 0; q <= width / 2; q++) columns[q * height + 1] = output[2 * q];
  return columns;
}

/**
 * The eigenvalues of the covariance on the torus, a column after another, for columns 0 to width/2.
 * @param isEven - True if the covariance ignores the sign of each lag, which halves its evaluations.
 */
export function torusEigenvalues(torus: Torus, covariance: LagCovariance, isEven: boolean): Float64Array {
  const height = torus[1];
  const columns = transformRows(torus, covariance, isEven);
  const { input, output, run } = transformOf(height);
  for (let at = 0; at < columns.length; at += 2 * height) {
    const other = Math.min(at + height, columns.length - height);
    setHermitianPair(input, columns, [at, other], 2, 1, 1);
    run();
    copyPart(output, 0, columns, at, height);
    copyPart(output, 1, columns, other, height);
  }
  return columns;
}

/** Returns the sum of the negative eigenvalues, which it cuts. */
function takeRoots(eigenvalues: Float64Array, weight: number): number {
  let cut = 0;
  for (let k = 0; k < eigenvalues.length; k++) {
    const value = eigenvalues[k];
    if (value < 0) cut += value;
    eigenvalues[k] = value < 0 ? 0 : Math.sqrt(weight * value);
  }
  return cut;
}

/** Turns the eigenvalues into the amplitudes of the noise, in place. Returns the variance that cutting the negative ones adds. */
export function toAmplitudes(eigenvalues: Float64Array, [width, height]: Torus): number {
  let excess = 0;
  for (let q = 0; q <= width / 2; q++) {
    const weight = (q === 0 || 2 * q === width ? 1 : 2) / (width * height);
    excess -= weight * takeRoots(eigenvalues.subarray(q * height, (q + 1) * height), weight);
  }
  return excess;
}

function setNoise(input: Float64Array, amplitudes: Float64Array, at: number, normals: Float32Array): void {
  for (let k = 0; k < input.length; k += 2, at++) {
    input[k] = amplitudes[at] * normals[k];
    input[k + 1] = amplitudes[at] * normals[k + 1];
  }
}

/** The corner of `nx` × `ny` cells of draw number `index`, row after row. */
export function drawOnTorus(
  [width, height]: Torus,
  amplitudes: Float64Array,
  [nx, ny]: readonly number[],
  streams: RandomStreams,
  index: number,
): Float64Array {
  const columns = width / 2 + 1;
  const step = 2 * ny + (ny > PADDING ? PADDING : 0);
  const halves = new Float64Array(columns * step);
  const down = transformOf(height);
  const kept = down.output.subarray(0, 2 * ny);
  for (let q = 0; q < columns; q++) {
    setNoise(down.input, amplitudes, q * height, bulkNormals(streams, index * columns + q, 2 * height));
    down.run();
    halves.set(kept, q * step);
  }
  const values = new Float64Array(nx * ny);
  const { input, output, run } = transformOf(width);
  for (let j = 0; j < ny; j += 2) {
    const other = Math.min(j + 1, ny - 1);
    setHermitianPair(input, halves, [2 * j, 2 * other], step, (columns - 1) * step, 0.5);
    run();
    copyPart(output, 1, values, other * nx, nx);
    copyPart(output, 0, values, j * nx, nx);
  }
  return values;
}
