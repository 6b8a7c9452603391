// Wang et al. (2004), equation 5: white noise on (xT, yT, xR, yR), filtered over each plane in turn. A link reads the
// noise under its two windows by hash, so the lattice is unbounded and is never stored.
import { InputError } from "@shadowfield/core";
import { cached, hashedNoise, type HashedNoise } from "@shadowfield/core/parts";
import { filterFields, latticeFilter, type LatticeFilter, stencilAt } from "@shadowfield/fields/parts";
import type { Ends } from "../ends.js";
import { type HashedWindow, pairSum } from "../kernel/pair-noise.js";
import { type Context, defineMethod, type LinkProcess } from "../method.js";
import { bothWays } from "./sinusoids.js";

/** The filter about a position, interpolated linearly and scaled to unit variance. */
interface Window {
  readonly left: number;
  readonly bottom: number;
  readonly side: number;
  readonly weights: Float64Array;
}

const PAPER_TAPS = 21;
const WINDOWS_KEPT = 2000;

function windowAt({ stepM, taps, weights: filter }: LatticeFilter, point: Float64Array): Window {
  const [x, y] = [...point].map((coordinate) => stencilAt(coordinate / stepM, "linear"));
  const side = taps + 1;
  const weights = new Float64Array(side * side);
  y.weights.forEach((wy, j) =>
    x.weights.forEach((wx, i) =>
      filter.forEach(
        (tap, k) => (weights[(j + Math.floor(k / taps)) * side + i + (k % taps)] += wx * wy * tap),
      ),
    ),
  );
  const norm = Math.sqrt(weights.reduce((sum, weight) => sum + weight * weight, 0));

  return {
    left: x.first - (taps - 1) / 2,
    bottom: y.first - (taps - 1) / 2,
    side,
    weights: weights.map((weight) => weight / norm),
  };
}

/** The sum, over the lattice, of the product of all the windows. */
function overlap(...windows: readonly Window[]): number {
  const { side } = windows[0];
  const [lefts, bottoms] = [windows.map(({ left }) => left), windows.map(({ bottom }) => bottom)];
  const [left, bottom] = [Math.max(...lefts), Math.max(...bottoms)];
  const [width, height] = [Math.min(...lefts) + side - left, Math.min(...bottoms) + side - bottom];
  if (width <= 0 || height <= 0) return 0;
  const starts = windows.map((window) => ((bottom - window.bottom) * side + left - window.left) | 0);
  let sum = 0;
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      let product = 1;
      for (let w = 0; w < windows.length; w++) product *= windows[w].weights[starts[w] + j * side + i];
      sum += product;
    }
  }
  return sum;
}

function hashed({ left, bottom, side, weights }: Window, noise: HashedNoise): HashedWindow {
  const [sizeHashes, angleHashes] = [new Int32Array(weights.length), new Int32Array(weights.length)];
  for (let k = 0; k < weights.length; k++)
    [sizeHashes[k], angleHashes[k]] = noise.bitsAt([left + (k % side), bottom + Math.floor(k / side)]);
  return { sizeHashes, angleHashes, weights };
}

const options = { stepM: filterFields.stepM, taps: filterFields.taps };

function latticeProcess(
  { stationary, seed }: Context,
  { stepM, taps }: { stepM: number | null; taps: number | null },
  isMirrored: boolean,
): LinkProcess {
  const wishes = {
    stepM: stepM ?? (stationary.scalesM()[0] * Math.LN2) / 2,
    taps: taps ?? PAPER_TAPS,
    spectrum: "truncated" as const,
  };
  const filter = latticeFilter(stationary, 2, wishes);
  if (filter.floor > 0)
    throw new InputError('Wang\'s lattice needs a correlation that falls to 0. Use the method "sinusoids".');
  const windows = new Map<string, Window>();
  const windowOf = (point: Float64Array) =>
    cached(windows, point.join(), WINDOWS_KEPT, () => windowAt(filter, point));
  // The noise of a pair of cells is symmetric in them exactly if both ends hash alike.
  const [ofFrom, ofTo] = ["transmitter", isMirrored ? "transmitter" : "receiver"].map((label) =>
    hashedNoise(seed, label),
  );
  function covariance(first: Ends, second: Ends): number {
    const [a, b, c, d] = [first.from, first.to, second.from, second.to].map(windowOf);
    const direct = overlap(a, c) * overlap(b, d);
    // A cell paired with itself is its own mirror image, and counts once.
    return isMirrored ? direct + overlap(a, d) * overlap(b, c) - overlap(a, b, c, d) : direct;
  }
  return {
    sample: (links) =>
      Float64Array.from(links, ({ from, to }) =>
        pairSum(hashed(windowOf(from), ofFrom), hashed(windowOf(to), ofTo)),
      ),
    covariance,
    warnings: filter.warnings,
  };
}

const shared = { isPlanar: true, isSlow: true, options };

export const wang = defineMethod({
  ...shared,
  name: "wang",
  reciprocal: false,
  build: (context, given) => latticeProcess(context, given, false),
});

export const wangMirrored = defineMethod({
  ...shared,
  name: "wang-mirrored",
  reciprocal: true,
  build: (context, given) => latticeProcess(context, given, true),
});

export const wangSymmetric = defineMethod({
  ...shared,
  name: "wang-symmetric",
  reciprocal: true,
  build: (context, given) => bothWays(latticeProcess(context, given, false)),
});
