import { NEPERS_PER_DB } from "@shadowfield/core";
import { total } from "../model.js";
import { type Correlate, pathAt } from "./boxes.js";
import type { Gains } from "./gains.js";
import type { NodeClusters, Nodes } from "./nodes.js";
import { balancedLevel, cappedMean } from "./typical-shares.js";

/** What is known of a cluster at each of its places. */
export interface ClusterMoments {
  /** By node. */
  readonly placeOf: Int32Array;
  /** The share of a typical sum that one cluster there has. */
  readonly shares: Float64Array;
  /** ln of its own typical power in mW. */
  readonly levels: Float64Array;
  /** ln E[exp C] over pairs of its devices: the variance of the shadowing that they share. */
  readonly variances: Float64Array;
}

/** The distances at which a node meets itself, over its spacing: the sextiles 1, 3 and 5 of two points in a square. */
const SELF_DISTANCES = [0.26, 0.51, 0.79];

/** Without `correlate`, the shadowing is independent. */
export function clusterMoments(
  nodes: Nodes,
  { count, probabilities, starts, spacingsM }: NodeClusters,
  shares: Float64Array,
  gains: Gains,
  correlate?: Correlate,
): ClusterMoments {
  const { logRadii, bearingsDeg, sds } = nodes;
  const placeOf = new Int32Array(nodes.length);

  function sharedVariance(from: number, to: number): number {
    if (!correlate) return 0;
    const paths = Array.from({ length: to - from }, (_, k) =>
      pathAt(logRadii[from + k], bearingsDeg[from + k]),
    );
    let sum = 0;
    for (let i = from; i < to; i++) {
      const path = paths[i - from];
      for (let j = from; j < i; j++)
        sum += 2 * shares[i] * shares[j] * Math.expm1(sds[i] * sds[j] * correlate(path, paths[j - from]));
      for (const distance of SELF_DISTANCES) {
        const step = Math.min(1, (distance * spacingsM[i]) / path.lengthM) * Math.SQRT1_2;
        const beside = pathAt(NEPERS_PER_DB * path.lengthDb + step, path.bearingDeg + (180 / Math.PI) * step);
        sum += (shares[i] ** 2 * Math.expm1(sds[i] ** 2 * correlate(path, beside))) / SELF_DISTANCES.length;
      }
    }
    return Math.log1p(sum / total(shares, from, to) ** 2 || 0);
  }

  function typicalLevel(place: number, from: number, to: number): number {
    const devices = nodes.size / count / probabilities[place];
    const ownVariance = gains.whiteVariance + gains.upperVariance;
    let plain = 0;
    for (let i = from; i < to; i++) plain += devices * nodes.probabilities[i] * Math.exp(nodes.levels[i]);
    function sharesAt(level: number): number {
      let sum = 0;
      for (let i = from; i < to; i++)
        sum +=
          nodes.probabilities[i] *
          cappedMean(nodes.levels[i] + gains.median - level, sds[i] ** 2 + ownVariance);
      return devices * sum;
    }
    return balancedLevel(sharesAt, devices * total(nodes.probabilities, from, to), Math.log(plain));
  }

  probabilities.forEach((_, k) => placeOf.fill(k, starts[k], starts[k + 1]));
  return {
    placeOf,
    shares: probabilities.map((chance, k) =>
      Math.min(1, total(shares, starts[k], starts[k + 1]) / (count * chance)),
    ),
    levels: probabilities.map((_, k) => typicalLevel(k, starts[k], starts[k + 1])),
    variances: probabilities.map((_, k) => sharedVariance(starts[k], starts[k + 1])),
  };
}
