import { InputError } from "@shadowfield/core";
import { type LagCovariance, toAmplitudes, type Torus, torusEigenvalues } from "./torus.js";

/** 8192 × 8192, which holds a map of 4096 × 4096 and takes about 1 GB. */
export const MAX_TORUS_CELLS = 2 ** 26;

/** Cutting eigenvalues that are negative by rounding alone adds less than this share of the variance. */
const ROUNDING = 1e-10;

export const UNBOUNDED_REMEDY =
  'Use an unbounded field, which has no such limit: shadowField, or the method "sinusoids".';

export interface Embedding {
  readonly torus: Torus;
  readonly amplitudes: Float64Array;
  /** The share of the variance that cutting negative eigenvalues added; 0 if the embedding is exact. */
  readonly excess: number;
}

/** The least torus on which no two cells of the map are nearer the other way round. */
export function leastTorus(size: readonly number[], isEven: boolean): Torus {
  // At exactly half a turn a lag and its opposite meet, which only an even covariance allows.
  const [width, height] = size.map((cells) =>
    Math.max(4, 2 ** Math.ceil(Math.log2(2 * (cells - 1) + (isEven ? 0 : 1)))),
  );
  if (width * height <= MAX_TORUS_CELLS) return [width, height];
  throw new InputError(
    `An exact map of ${size.join(" × ")} cells needs a torus of ${width} × ${height}, about ${Number(((16 * width * height) / 1e9).toPrecision(2))} GB, and the limit is 8192 × 8192. ${UNBOUNDED_REMEDY}`,
  );
}

/** Doubles the shorter sides until no eigenvalue is negative, or until the next torus would pass `maxCells`. */
export function embed(
  size: readonly number[],
  covariance: LagCovariance,
  isEven: boolean,
  maxCells: number,
): Embedding {
  // A single row needs no neighbours, and is valid on a line where it might not be in the plane.
  const within: LagCovariance = size.includes(1)
    ? (i, j) => ((size[0] === 1 && i !== 0) || (size[1] === 1 && j !== 0) ? 0 : covariance(i, j))
    : covariance;
  for (let torus = leastTorus(size, isEven); ;) {
    const amplitudes = torusEigenvalues(torus, within, isEven);
    const excess = toAmplitudes(amplitudes, torus) / (covariance(0, 0) || 1);
    const shortest = Math.min(...torus.filter((_, axis) => size[axis] > 1));
    const [width, height] = torus.map((side, axis) =>
      side === shortest && size[axis] > 1 ? 2 * side : side,
    );
    if (excess <= ROUNDING || width * height > maxCells)
      return { torus, amplitudes, excess: excess <= ROUNDING ? 0 : excess };
    torus = [width, height];
  }
}
