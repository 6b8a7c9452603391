// Vecchia's (1988) approximation: draw the points one by one, each given its nearest predecessors alone.
import Flatbush from "flatbush";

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
const LEVELS = 26;

/**
 * From coarse to fine: each level gives every cell of half the last size its most central point, unless it has one.
 * Early points then carry the long distances, and the variance of each point comes out several times closer.
 */
export function coarseToFine(xs: ArrayLike<number>, ys: ArrayLike<number>): Int32Array {
  let left = Array.from({ length: xs.length }, (_, i) => i);
  const extremes = (values: ArrayLike<number>) =>
    [Math.min, Math.max].map((pick) => left.reduce((best, i) => pick(best, values[i]), values[0]));
  const [[minX, maxX], [minY, maxY]] = [extremes(xs), extremes(ys)];
  const spanM = 1.000001 * Math.max(maxX - minX, maxY - minY) || 1;
  const order: number[] = [];
  for (let level = 0; level <= LEVELS && left.length > 0; level++) {
    const scale = 2 ** level / spanM;
    const cellOf = (i: number) =>
      Math.floor((xs[i] - minX) * scale) * 2 ** level + Math.floor((ys[i] - minY) * scale);
    const offCenter = (i: number) =>
      ((((xs[i] - minX) * scale) % 1) - 0.5) ** 2 + ((((ys[i] - minY) * scale) % 1) - 0.5) ** 2;
    const chosen = new Map<number, number>();
    for (const i of left) {
      const rival = chosen.get(cellOf(i));
      if (rival === undefined || offCenter(i) < offCenter(rival)) chosen.set(cellOf(i), i);
    }
    for (const i of order) chosen.delete(cellOf(i));
    const taken = new Set(chosen.values());
    for (const i of taken) order.push(i);
    left = left.filter((i) => !taken.has(i));
  }
  return Int32Array.from(order.concat(left));
}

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
  const lower = new Float64Array((width + 1) * width);
  const [nearXs, nearYs, inverses] = [0, 1, 2].map(() => new Float64Array(width));

  /** Adds a row for `step` to the factor of the first `rank` parents, and returns the variance that they leave. */
  function eliminate(step: number, rank: number): number {
    const row = rank * width;
    for (let j = 0; j < rank; j++) lower[row + j] = correlationAt(xs[step] - nearXs[j], ys[step] - nearYs[j]);
    let left = 1;
    for (let j = 0, above = 0; j < rank; j++, above += width) {
      let even = lower[row + j];
      let odd = j & 1 ? lower[row + j - 1] * lower[above + j - 1] : 0;
      for (let k = 1; k < j; k += 2) {
        even -= lower[row + k - 1] * lower[above + k - 1];
        odd += lower[row + k] * lower[above + k];
      }
      const entry = (lower[row + j] = (even - odd) * inverses[j]);
      left -= entry * entry;
    }
    return left;
  }

  eachWithPredecessors(xs, ys, width, (step, nearest) => {
    const base = step * width;
    let rank = 0;
    for (const parent of nearest) {
      const left = eliminate(parent, rank);
      if (left < REDUNDANT) continue;
      inverses[rank] = 1 / Math.sqrt(left);
      nearXs[rank] = xs[parent];
      nearYs[rank] = ys[parent];
      parents[base + rank++] = parent;
    }
    sds[step] = Math.sqrt(variance * Math.max(0, eliminate(step, rank)));
    for (let j = rank - 1; j >= 0; j--) {
      let sum = lower[rank * width + j];
      for (let k = j + 1; k < rank; k++) sum -= lower[k * width + j] * weights[base + k];
      weights[base + j] = sum * inverses[j];
    }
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
