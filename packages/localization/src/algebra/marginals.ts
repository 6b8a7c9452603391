import type { Envelope } from "./envelope.js";
import { SINGULAR_VARIANCE, traceOf } from "./small.js";

/**
 * Each node's covariance of position from an information matrix, and the nodes that it leaves free to move.
 * The covariances of the other nodes hold even then.
 */
export function marginalCovariances(information: Envelope, dimensions: number) {
  const { nodes } = information.pattern;
  // A node's coordinates share one scale, so that the verdict does not depend on the axes.
  const scales = Float64Array.from({ length: information.size }, (_, i) => information.at(i, i) || 1);
  for (let node = 0; node < nodes; node++) {
    const scale = traceOf(information.blockOf(node, dimensions)) || 1;
    scales.fill(scale, information.indexOf(node, 0), information.indexOf(node, dimensions));
  }
  function blocksWith(ridge: number): number[][][] | null {
    const lower = information.factor((i) => ridge * scales[i]);
    if (!lower) return null;
    const inverse = information.invert(lower);
    return Array.from({ length: nodes }, (_, node) => information.blockOf(node, dimensions, inverse));
  }
  const inflationOf = (block: number[][], node: number) =>
    traceOf(block) * scales[information.indexOf(node, 0)];
  const exact = blocksWith(0);
  if (exact?.every((block, node) => inflationOf(block, node) < SINGULAR_VARIANCE))
    return { covariances: exact, looseNodes: [] };
  // Where a variance follows the ridge that holds it, nothing else does.
  for (let ridge = 1 / SINGULAR_VARIANCE; ridge < 1; ridge *= 100) {
    const [loose, firm] = [blocksWith(ridge), blocksWith(10 * ridge)];
    if (!loose || !firm) continue;
    const looseNodes = loose.flatMap((block, node) =>
      traceOf(block) > 1.5 * traceOf(firm[node]) ? [node] : [],
    );
    return { covariances: loose, looseNodes };
  }
  throw new Error("The information matrix is not positive semidefinite.");
}
