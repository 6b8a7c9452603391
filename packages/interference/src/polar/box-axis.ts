/**
 * One axis of a field whose value at a node is white noise summed over a box that starts there.
 * The noise is cut only where a box starts or ends, so the overlap of two boxes is exact for any width.
 */
export interface BoxAxis {
  /** Standard deviation of each piece of noise. The pieces of one box have a total variance of 1. */
  readonly noiseScales: Float64Array;
  /** The first piece of each node's box. */
  readonly firstPiece: Int32Array;
  /** One past its last piece. At or below `firstPiece`, the box wraps around the circle. */
  readonly endPiece: Int32Array;
}

/** Cuts nearer than this, in cells, differ by rounding alone. */
const SAME_CUT = 1e-7;

/** Builds the axis for `nodes` of which the least is 0, on a circle of length `period` or on a line. */
export function boxAxis(nodes: readonly number[], width: number, period = Infinity): BoxAxis {
  const wraps = (node: number) => node + width > period + SAME_CUT;
  const marks = nodes.flatMap((node, index) => [
    { at: node, index, isEnd: false },
    { at: wraps(node) ? node + width - period : node + width, index, isEnd: true },
  ]);
  const firstPiece = new Int32Array(nodes.length);
  const endPiece = new Int32Array(nodes.length);
  const cuts = [0];
  const cutAt = (at: number) => (at - cuts[cuts.length - 1] > SAME_CUT ? cuts.push(at) : cuts.length) - 1;
  for (const { at, index, isEnd } of marks.sort((a, b) => a.at - b.at)) {
    (isEnd ? endPiece : firstPiece)[index] = cutAt(at);
  }
  if (nodes.some(wraps)) cutAt(period);
  const noiseScales = Float64Array.from(cuts.slice(1), (cut, i) => Math.sqrt((cut - cuts[i]) / width));
  return { noiseScales, firstPiece, endPiece };
}
