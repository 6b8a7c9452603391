// Mendo's filter: the inverse transform of the root of the lattice's spectrum.
import { InputError } from "@shadowfield/core";
import { objectField, requireNumber } from "@shadowfield/core/parts";
import { logBesselK, logGamma } from "@shadowfield/numerics";
import type { Stationary } from "../stationary.js";
import { stepField } from "../options.js";
import { realDft } from "./dft.js";

/** What turns unit white noise on a lattice into a model's correlation. */
export interface LatticeFilter {
  readonly stepM: number;
  readonly taps: number;
  /** `taps` along each axis, x fastest, with the centre in the middle. */
  readonly weights: Float64Array;
  /** The share of the variance that no distance decorrelates. One normal, common to all points, carries it. */
  readonly floor: number;
  /** The covariance of the filtered noise, without the floor. */
  covarianceAt(i: number, j: number, k: number): number;
  /** The largest difference from the model at a lag on the lattice. */
  readonly error: number;
  readonly warnings: readonly string[];
}

/** What is fixed of a filter; the rest is chosen. */
export interface FilterWishes {
  readonly stepM: number | null;
  readonly taps: number | null;
  readonly spectrum: "sampled" | "truncated";
}

const WANTED_ERROR = 0.005;
const NOTABLE_ERROR = 0.02;
const TAPS = { 2: [9, 15, 21, 29, 37, 47, 63], 3: [7, 11, 15, 19] };
const MAX_TAPS_IN_SPACE = 41;
/** Periods on each side that are folded into the window. A slower tail shows in `error`. */
const FOLDS = { 2: 4, 3: 1 };

type OnLattice = (i: number, j: number, k: number) => number;

function eachLag(reach: number, dimensions: number, visit: (i: number, j: number, k: number) => void): void {
  const height = dimensions === 3 ? reach : 0;
  for (let k = -height; k <= height; k++)
    for (let j = -reach; j <= reach; j++) for (let i = -reach; i <= reach; i++) visit(i, j, k);
}

/** The index of a lag on a torus of this side. */
const onTorus = (side: number): OnLattice => {
  const wrap = (lag: number) => ((lag % side) + side) % side;
  return (i, j, k) => (wrap(k) * side + wrap(j)) * side + wrap(i);
};

function design(
  { at }: Stationary,
  dimensions: 2 | 3,
  stepM: number,
  taps: number,
  spectrum: FilterWishes["spectrum"],
  floor: number,
): Omit<LatticeFilter, "warnings"> {
  const target: OnLattice = (i, j, k) => at(i * stepM, j * stepM, k * stepM) - floor;
  const [half, wide] = [(taps - 1) / 2, 2 * taps - 1];
  const [inWindow, inWide] = [onTorus(taps), onTorus(wide)];
  const folded = new Float64Array(taps ** dimensions);
  eachLag(
    half + (spectrum === "sampled" ? FOLDS[dimensions] * taps : 0),
    dimensions,
    (i, j, k) => (folded[inWindow(i, j, k)] += target(i, j, k)),
  );
  const roots = realDft(folded, taps, dimensions).map(
    (power) => Math.sqrt(Math.max(0, power)) / folded.length,
  );
  const wrapped = realDft(roots, taps, dimensions);
  const [weights, padded] = [new Float64Array(folded.length), new Float64Array(wide ** dimensions)];
  let next = 0;
  eachLag(
    half,
    dimensions,
    (i, j, k) => (weights[next++] = padded[inWide(i, j, k)] = wrapped[inWindow(i, j, k)]),
  );
  const covariances = realDft(
    realDft(padded, wide, dimensions).map((root) => (root * root) / padded.length),
    wide,
    dimensions,
  );
  const covarianceAt: OnLattice = (i, j, k) =>
    Math.max(Math.abs(i), Math.abs(j), Math.abs(k)) < taps ? covariances[inWide(i, j, k)] : 0;
  let error = 0;
  eachLag(
    taps,
    dimensions,
    (i, j, k) => (error = Math.max(error, Math.abs(covarianceAt(i, j, k) - target(i, j, k)))),
  );
  return { stepM, taps, weights, floor, covarianceAt, error };
}

/** The smallest filter that is accurate. A tail too long for the widest gets a coarser lattice, if the step is open. */
export function latticeFilter(
  stationary: Stationary,
  dimensions: 2 | 3,
  { stepM, taps, spectrum }: FilterWishes,
): LatticeFilter {
  if (dimensions === 3 && taps)
    requireNumber("taps", taps, { max: MAX_TAPS_IN_SPACE, remedy: "In space, use a longer stepM instead." });
  return stationary.remember(`filter ${stepM} ${taps} ${spectrum}`, () => {
    const [shortestM, longestM] = stationary.scalesM();
    const far = stationary.at(1e9 * longestM, 0.7e9 * longestM);
    const floor = far > 1e-9 ? far : 0;
    const finestM = stepM ?? shortestM / (dimensions === 2 ? 4 : 2);
    const sizes = taps ? [taps] : TAPS[dimensions];
    const coarser = stepM ? [] : [1.5, 2, 3, 4].map((factor) => [factor * finestM, sizes[sizes.length - 1]]);
    const tried = [];
    for (const [step, size] of [...sizes.map((size) => [finestM, size]), ...coarser]) {
      const filter = design(stationary, dimensions, step, size, spectrum, floor);
      tried.push(filter);
      if (filter.error <= (tried.length < sizes.length ? WANTED_ERROR : NOTABLE_ERROR)) break;
    }
    const best = tried.reduce((least, filter) => (filter.error < least.error ? filter : least));
    if (best.covarianceAt(0, 0, 0) + floor <= 0)
      throw new InputError(`No filter gives the model "${stationary.model.kind}". Use a sum of sinusoids.`);
    const warning = `A filter of ${best.taps} taps, ${Number(best.stepM.toPrecision(3))} m apart, misses the model's correlation by up to ${best.error.toPrecision(2)}. Use more taps, a longer step, or a sum of sinusoids.`;
    return { ...best, warnings: best.error > NOTABLE_ERROR ? [warning] : [] };
  });
}

/**
 * Mendo's continuous filter, which turns unit white noise in the plane into exponential correlation of unit variance.
 * It is infinite at 0, so the lattice's filter comes from the spectrum instead. The paper misplaces r outside the root.
 */
export function mendoKernel(options: {
  readonly distanceM: number;
  readonly decorrelationM: number;
}): number {
  const { distanceM, decorrelationM } = objectField({ distanceM: stepField, decorrelationM: stepField }).read(
    options,
    "",
  );
  return (
    Math.exp(logBesselK(0.25, distanceM / decorrelationM) - logGamma(0.75)) /
    (2 * Math.PI ** 2 * decorrelationM ** 3 * distanceM) ** 0.25
  );
}
