// Vecchia's (1988) approximation: draw the points one by one, each given its nearest predecessors alone.
import Flatbush from "flatbush";
import { BlockFactor, rowStart } from "./block-factor.js";
import { coarseToFine } from "./ordering.js";

/** A sparse recursion: value[k] = Σ weights × value[parents] + sds[k] × normal. */
export interface NeighbourSampler {
  /** The point that each step draws. */
  readonly order: Int32Array;
  /** Parents to a step. An early step pads its own with weights of 0. */
  readonly width: number;
  /** Earlier steps, `width` for each step. */
  readonly parents: Int32Array;
  readonly weights: Float64Array;
  readonly sds: Float64Array;
}

/** A parent that the nearer ones explain to within this share adds nothing but rounding. */
const REDUNDANT = 1e-7;

/** Calls `visit` with each step and its nearest earlier steps, the nearest first. */
function eachWithPredecessors(
  xs: Float64Array,
  ys: Float64Array,
  count: number,
  visit: (step: number, parents: number[]) => void,
): void {
  // An index over half again as many points as were drawn serves until they all are.
  for (let first = 0, end = 0; first < xs.length; first = end) {
    end = Math.min(xs.length, Math.ceil(1.5 * first) + 32);
    const index = new Flatbush(end, 8);
    for (let k = 0; k < end; k++) index.add(xs[k], ys[k]);
    index.finish();
    for (let step = first; step < end; step++)
      visit(step, step === 0 ? [] : index.neighbors(xs[step], ys[step], count, Infinity, (k) => k < step));
  }
}

/** Prepares to draw shadowing at scattered points in the plane, in time and memory linear in their number. */
export function neighbourSampler(
  xsM: ArrayLike<number>,
  ysM: ArrayLike<number>,
  correlationAt: (dxM: number, dyM: number) => number,
  width: number,
  variance = 1,
): NeighbourSampler {
  const order = coarseToFine(xsM, ysM);
  const [xs, ys] = [xsM, ysM].map((values) => Float64Array.from(order, (i) => values[i]));
  const parents = new Int32Array(order.length * width);
  const weights = new Float64Array(parents.length);
  const sds = new Float64Array(order.length);
  const factor = new BlockFactor(width + 1);
  const [nearXs, nearYs] = [0, 1].map(() => new Float64Array(width));

  /** Adds a row for `step` to the factor of the first `rank` parents, and returns the variance that they leave. */
  function eliminate(step: number, rank: number): number {
    const row = rowStart(rank);
    for (let j = 0; j < rank; j++)
      factor.lower[row + j] = correlationAt(xs[step] - nearXs[j], ys[step] - nearYs[j]);
    return 1 - factor.eliminate(row, rank);
  }

  eachWithPredecessors(xs, ys, width, (step, nearest) => {
    const base = step * width;
    let rank = 0;
    for (const parent of nearest) {
      const left = eliminate(parent, rank);
      if (left < REDUNDANT) continue;
      factor.setPivot(rank, left);
      nearXs[rank] = xs[parent];
      nearYs[rank] = ys[parent];
      parents[base + rank++] = parent;
    }
    sds[step] = Math.sqrt(variance * Math.max(0, eliminate(step, rank)));
    factor.predictionWeights(rank, weights, base);
  });
  return { order, width, parents, weights, sds };
}

/** The values at the points, in their own order, from one standard normal for each step. */
export function drawFromNeighbours(
  { order, width, parents, weights, sds }: NeighbourSampler,
  normals: ArrayLike<number>,
): Float64Array {
  const [steps, values] = [new Float64Array(order.length), new Float64Array(order.length)];
  for (let step = 0; step < order.length; step++) {
    let sum = sds[step] * normals[step];
    for (let k = step * width; k < (step + 1) * width; k++) sum += weights[k] * steps[parents[k]];
    values[order[step]] = steps[step] = sum;
  }
  return values;
}
