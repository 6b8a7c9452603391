import type { Interpolation } from "./api.js";
import type { UnitField } from "./unit-field.js";

/** The weights of the lattice points from `first` on, along one axis. */
export interface Stencil {
  readonly first: number;
  readonly weights: readonly number[];
}

const FLAT: Stencil = { first: 0, weights: [1] };

/**
 * The lattice points along one axis that an interpolation reads, and their weights.
 * @param position - In steps from the lattice's origin.
 */
export function stencilAt(position: number, interpolation: Interpolation): Stencil {
  const below = Math.floor(position);
  const fraction = position - below;
  if (fraction === 0 || interpolation === "nearest")
    return { first: Math.round(position), weights: FLAT.weights };
  if (interpolation === "linear") return { first: below, weights: [1 - fraction, fraction] };
  // Mendo's 8 nearest. They sum to less than 1, and rescaling them would distort the covariance.
  const sine = Math.sin(Math.PI * fraction) / Math.PI;
  return {
    first: below - 3,
    weights: [-3, -2, -1, 0, 1, 2, 3, 4].map((k) => (k & 1 ? -sine : sine) / (fraction - k)),
  };
}

/** The total weight of each lag between two stencils. */
function lagsBetween(a: Stencil, b: Stencil): Stencil {
  const weights = new Array<number>(a.weights.length + b.weights.length - 1).fill(0);
  a.weights.forEach((wa, i) =>
    b.weights.forEach((wb, j) => (weights[i - j + b.weights.length - 1] += wa * wb)),
  );
  return { first: a.first - b.first - b.weights.length + 1, weights };
}

type LatticeFunction = (i: number, j: number, k: number) => number;

function weightedSum([x, y, z = FLAT]: readonly Stencil[], f: LatticeFunction): number {
  let sum = 0;
  for (let k = 0; k < z.weights.length; k++)
    for (let j = 0; j < y.weights.length; j++)
      for (let i = 0; i < x.weights.length; i++)
        sum += x.weights[i] * y.weights[j] * z.weights[k] * f(x.first + i, y.first + j, z.first + k);
  return sum;
}

/** Values on a lattice, and how to read between them. */
export interface Lattice {
  readonly dimensions: number;
  /** The position of a coordinate, in steps from the origin. */
  positionOf(coordinate: number, axis: number): number;
  readonly valueAt: LatticeFunction;
  /** The covariance of two lattice points that many steps apart. */
  readonly covarianceAt: LatticeFunction;
  readonly interpolation: Interpolation;
  /** The variance to which every value is scaled, if any. */
  readonly variance: number | null;
}

/** Interpolated values with their exact covariance, wᵀ C w′. */
export function latticeField({
  dimensions,
  positionOf,
  valueAt,
  covarianceAt,
  interpolation,
  variance,
}: Lattice): Omit<UnitField, "warnings"> {
  function stencilsAt(coordinates: Float64Array, from = 0): Stencil[] {
    const stencils = [];
    for (let axis = 0; axis < dimensions; axis++)
      stencils.push(stencilAt(positionOf(coordinates[from + axis], axis), interpolation));
    return stencils;
  }
  const rawCovariance = (a: Stencil[], b: Stencil[]) =>
    weightedSum(
      a.map((stencil, axis) => lagsBetween(stencil, b[axis])),
      covarianceAt,
    );
  const scaleOf = (stencils: Stencil[]) =>
    variance ? Math.sqrt(variance / rawCovariance(stencils, stencils)) : 1;
  return {
    sample: (coordinates) =>
      new Float64Array(coordinates.length / dimensions).map((_, i) => {
        const stencils = stencilsAt(coordinates, i * dimensions);
        return scaleOf(stencils) * weightedSum(stencils, valueAt);
      }),
    covariance(first, second) {
      const [a, b] = [stencilsAt(first), stencilsAt(second)];
      return scaleOf(a) * scaleOf(b) * rawCovariance(a, b);
    },
  };
}
