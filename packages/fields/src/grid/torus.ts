// Circulant embedding (Dietrich and Newsam 1997). A real field needs only half of the spectrum, and two real
// transforms ride in one complex one, so a map takes about a third of the textbook's transforms.
import type { RandomStreams } from "@shadowfield/core";
import FFT from "fft.js";
import { bulkNormals } from "../kernel/normals.js";

/** Columns and rows; both powers of two. */
export type Torus = readonly [number, number];

/** The covariance at a lag in cells. */
export type LagCovariance = (i: number, j: number) => number;

/** A complex transform, with its input and output as interleaved real and imaginary parts. */
function transformOf(size: number) {
  const fft = new FFT(size);
  const [input, output] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  return { input, output, run: () => fft.transform(output, input) };
}

/** Puts two Hermitian sequences in `input` as a + i b, so that their real transforms come out as its two parts. */
function setHermitianPair(
  input: Float64Array,
  k: number,
  halves: Float64Array,
  a: number,
  b: number,
  scale: number,
): void {
  const size = input.length / 2;
  if (k === 0 || 2 * k === size) {
    input[2 * k] = halves[a];
    input[2 * k + 1] = halves[b];
    return;
  }
  input[2 * k] = scale * (halves[a] - halves[b + 1]);
  input[2 * k + 1] = scale * (halves[a + 1] + halves[b]);
  input[2 * (size - k)] = scale * (halves[a] + halves[b + 1]);
  input[2 * (size - k) + 1] = scale * (halves[b] - halves[a + 1]);
}

/** Rows 0 to height/2 of the covariance, transformed along x. The other rows are their conjugates. */
function transformRows([width, height]: Torus, covariance: LagCovariance, isEven: boolean): Float64Array {
  const [columns, rows] = [width / 2 + 1, height / 2 + 1];
  const halves = new Float64Array(2 * columns * (rows + 1));
  const { input, output, run } = transformOf(width);
  for (let j = 0; j < rows; j += 2) {
    for (let part = 0; part < 2; part++) {
      for (let i = 0; i < width; i++) {
        const lag = i < columns ? i : i - width;
        input[2 * i + part] = isEven && lag < 0 ? input[part - 2 * lag] : covariance(lag, j + part);
      }
    }
    run();
    for (let q = 0, a = 2 * j * columns, b = a + 2 * columns; q < columns; q++, a += 2, b += 2) {
      const mirror = 2 * ((width - q) % width);
      halves[a] = (output[2 * q] + output[mirror]) / 2;
      halves[a + 1] = (output[2 * q + 1] - output[mirror + 1]) / 2;
      halves[b] = (output[2 * q + 1] + output[mirror + 1]) / 2;
      halves[b + 1] = (output[mirror] - output[2 * q]) / 2;
    }
  }
  return halves;
}

/**
 * The eigenvalues of the covariance on the torus, a column after another, for columns 0 to width/2.
 * @param isEven - True if the covariance ignores the sign of each lag, which halves its evaluations.
 */
export function torusEigenvalues(torus: Torus, covariance: LagCovariance, isEven: boolean): Float64Array {
  const [width, height] = torus;
  const columns = width / 2 + 1;
  const halves = transformRows(torus, covariance, isEven);
  const eigenvalues = new Float64Array(columns * height);
  const { input, output, run } = transformOf(height);
  for (let q = 0; q < columns; q += 2) {
    const other = Math.min(q + 1, columns - 1);
    for (let j = 0; j <= height / 2; j++)
      setHermitianPair(input, j, halves, 2 * (j * columns + q), 2 * (j * columns + other), 1);
    run();
    for (let p = 0; p < height; p++) {
      eigenvalues[q * height + p] = output[2 * p];
      eigenvalues[other * height + p] = output[2 * p + 1];
    }
  }
  return eigenvalues;
}

/** Turns the eigenvalues into the amplitudes of the noise, in place. Returns the variance that cutting the negative ones adds. */
export function toAmplitudes(eigenvalues: Float64Array, [width, height]: Torus): number {
  let excess = 0;
  for (let q = 0, k = 0; q <= width / 2; q++) {
    const weight = (q === 0 || 2 * q === width ? 1 : 2) / (width * height);
    for (let p = 0; p < height; p++, k++) {
      if (eigenvalues[k] < 0) excess -= weight * eigenvalues[k];
      eigenvalues[k] = Math.sqrt(weight * Math.max(0, eigenvalues[k]));
    }
  }
  return excess;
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
  const halves = new Float64Array(2 * columns * ny);
  const down = transformOf(height);
  for (let q = 0; q < columns; q++) {
    const normals = bulkNormals(streams, index * columns + q, 2 * height);
    for (let k = 0; k < 2 * height; k++) down.input[k] = amplitudes[q * height + (k >> 1)] * normals[k];
    down.run();
    halves.set(down.output.subarray(0, 2 * ny), 2 * q * ny);
  }
  const values = new Float64Array(nx * ny);
  const { input, output, run } = transformOf(width);
  for (let j = 0; j < ny; j += 2) {
    const other = Math.min(j + 1, ny - 1);
    for (let q = 0; q < columns; q++)
      setHermitianPair(input, q, halves, 2 * (q * ny + j), 2 * (q * ny + other), 0.5);
    run();
    for (let i = 0; i < nx; i++) {
      values[other * nx + i] = output[2 * i + 1];
      values[j * nx + i] = output[2 * i];
    }
  }
  return values;
}
