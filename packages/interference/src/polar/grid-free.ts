import { InputError, type Random, wrapDegrees } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { requireWidths, type TriangleWidths } from "./widths.js";

/** The most points that the grid-free sampler takes: about 120 MB of tables. */
export const MAX_GRID_FREE_POINTS = 250_000;

/** A point as seen from the receiver. */
export interface PolarPoint {
  readonly bearingDeg: number;
  /** 10 log10 of its distance in metres. */
  readonly lengthDb: number;
}

/**
 * What the grid-free sampler works out once for a set of points.
 *
 * A point's value is white noise integrated over a box `widthDeg` by `widthDb` that starts at the point, so that
 * the overlap of two boxes is exactly their correlation. In bearing the noise is expanded in tent functions
 * fitted to the boxes' edges (the Lévy construction); each tent's coefficient is then a Brownian motion in log
 * distance, advanced only when a box reads it. A box reads about 2 log2(N) of them, at its near and far edge.
 */
export interface GridFreeSampler {
  readonly points: number;
  readonly motions: number;
  /** Point i reads the entries of `readMotions` and `readWeights` from `firstRead[i]` up to `firstRead[i + 1]`. */
  readonly firstRead: Int32Array;
  readonly readMotions: Int32Array;
  readonly readWeights: Float64Array;
  /** The boxes' edges, outward: i for the far edge of point i, and −1 − i for its near edge. */
  readonly edgePoints: Int32Array;
  /** Where each edge lies, in dB from the first. */
  readonly edgesDb: Float64Array;
}

function distinctAscending(values: Float64Array): Float64Array {
  values.sort();
  let count = 1;
  for (let i = 1; i < values.length; i++) if (values[i] > values[count - 1]) values[count++] = values[i];
  return values.subarray(0, count);
}

function outwardEdges(points: readonly PolarPoint[], widthDb: number) {
  const outward = points.map((_, i) => i).sort((i, j) => points[i].lengthDb - points[j].lengthDb);
  const offsetDb = (rank: number) => points[outward[rank]].lengthDb - points[outward[0]].lengthDb;
  const edgePoints = new Int32Array(2 * points.length);
  const edgesDb = new Float64Array(2 * points.length);
  for (let near = 0, far = 0; far < points.length;) {
    const edge = near + far;
    const isNear = near < points.length && offsetDb(near) <= offsetDb(far) + widthDb;
    edgesDb[edge] = isNear ? offsetDb(near) : offsetDb(far) + widthDb;
    edgePoints[edge] = isNear ? -1 - outward[near++] : outward[far++];
  }
  return { edgePoints, edgesDb };
}

/** Prepares exact samples of the angle-ratio triangular model at these points, in O(N log N) time. */
export function gridFreeSampler(points: readonly PolarPoint[], widths: TriangleWidths): GridFreeSampler {
  const { widthDeg, widthDb } = widths;
  requireWidths(widths);
  requireNumber("The number of points", points.length, {
    max: MAX_GRID_FREE_POINTS,
    remedy: "Use a polar field.",
  });
  const boxEdges = new Float64Array(2 * points.length + 2);
  points.forEach(({ bearingDeg, lengthDb }, i) => {
    if (!Number.isFinite(bearingDeg + lengthDb)) {
      throw new InputError(
        `Point ${i} has no finite bearing and distance. A point on the receiver has no direction; move it.`,
      );
    }
    boxEdges[2 * i] = wrapDegrees(bearingDeg);
    boxEdges[2 * i + 1] = wrapDegrees(boxEdges[2 * i] + widthDeg);
  });
  boxEdges[2 * points.length] = 360;
  const cuts = distinctAscending(boxEdges.slice());

  const mostReads = points.length * (2 * Math.ceil(Math.log2(cuts.length)) + 1);
  const firstRead = new Int32Array(points.length + 1);
  const readMotions = new Int32Array(mostReads);
  const readWeights = new Float64Array(mostReads);
  const scale = 1 / Math.sqrt(widthDeg * widthDb);
  let reads = 0;

  /** Adds the tents above `at` on its way down the tree. Those already read for this point are merged. */
  function descend(at: number, sign: number, shared: number, sharedEnd: number): void {
    for (let low = 0, high = cuts.length - 1; at > cuts[low] && at < cuts[high];) {
      const apex = (low + high) >> 1;
      const left = cuts[apex] - cuts[low];
      const right = cuts[high] - cuts[apex];
      const rise = at < cuts[apex] ? (at - cuts[low]) / left : (cuts[high] - at) / right;
      const weight = sign * scale * rise * Math.sqrt((left * right) / (left + right));
      if (shared < sharedEnd && readMotions[shared] === apex) readWeights[shared++] += weight;
      else {
        readMotions[reads] = apex;
        readWeights[reads++] = weight;
      }
      if (at < cuts[apex]) high = apex;
      else low = apex;
    }
  }

  for (let i = 0; i < points.length; i++) {
    // Motion 0 is the mean over the circle. With it, a box that crosses 360° needs no special case.
    readWeights[reads++] = (scale * widthDeg) / Math.sqrt(360);
    descend(boxEdges[2 * i], -1, 0, 0);
    descend(boxEdges[2 * i + 1], 1, firstRead[i] + 1, reads);
    firstRead[i + 1] = reads;
  }
  return {
    points: points.length,
    motions: cuts.length,
    firstRead,
    readMotions: readMotions.subarray(0, reads),
    readWeights: readWeights.subarray(0, reads),
    ...outwardEdges(points, widthDb),
  };
}

/** Draws one value of unit variance for each point. It takes two normals per read. */
export function drawGridFree(sampler: GridFreeSampler, random: Pick<Random, "normal">): Float64Array {
  const { firstRead, readMotions, readWeights, edgePoints, edgesDb } = sampler;
  const values = new Float64Array(sampler.points);
  const motions = new Float64Array(sampler.motions);
  const lastReadDb = new Float64Array(sampler.motions);
  edgePoints.forEach((signed, edge) => {
    const point = signed < 0 ? -1 - signed : signed;
    let sum = 0;
    for (let read = firstRead[point]; read < firstRead[point + 1]; read++) {
      const motion = readMotions[read];
      motions[motion] += Math.sqrt(edgesDb[edge] - lastReadDb[motion]) * random.normal();
      lastReadDb[motion] = edgesDb[edge];
      sum += readWeights[read] * motions[motion];
    }
    values[point] += signed < 0 ? -sum : sum;
  });
  return values;
}
