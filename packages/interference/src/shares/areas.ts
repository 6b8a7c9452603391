import { lastAtMost } from "@shadowfield/numerics/parts";
import type { Nodes } from "../cells/build/nodes.js";
import type { Extent } from "../layouts/api.js";

const SECTORS = 12;
const [FEWEST_RINGS, MOST_RINGS] = [4, 7];
/** Round radii in each decade, finest first. */
const SERIES = [[1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8], [1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]];
/** The first ring reaches out at least this share of the way. */
const FIRST_RING = 1e-4;

/** Round radii that grow about geometrically, or even steps across a narrow range. */
function ringEdgesM(leastM: number, greatestM: number, innerM: number): number[] {
  const fromM = 1.05 * Math.max(innerM, FIRST_RING * greatestM);
  const decades = Array.from({ length: 7 }, (_, k) => 10 ** (Math.floor(Math.log10(fromM)) + k));
  const within = SERIES.map((steps) =>
    decades
      .flatMap((decade) => steps.map((step) => Number((step * decade).toPrecision(2))))
      .filter((edgeM) => edgeM > fromM && 1.05 * edgeM < greatestM),
  );
  const even = Array.from(
    { length: FEWEST_RINGS - 1 },
    (_, k) => leastM + ((k + 1) / FEWEST_RINGS) * (greatestM - leastM),
  );
  const round = within.find(({ length }) => length < MOST_RINGS) ?? within[within.length - 1];
  return [
    leastM,
    ...(round.length + 1 >= FEWEST_RINGS ? round : greatestM > 1.001 * leastM ? even : []),
    greatestM,
  ];
}

/** Rings and sectors that cover a layout, and the ones that each of its nodes is in. */
export function areasOf(
  { minRadiusM, maxRadiusM, fromDeg = 0, spanDeg = 360 }: Extent,
  nodes: Nodes,
  innerM: number,
) {
  const edgesM = ringEdgesM(minRadiusM, maxRadiusM, innerM);
  const sectors = spanDeg >= 180 ? SECTORS : spanDeg > 1e-3 ? SECTORS / 2 : 1;
  const edgesDeg = Array.from({ length: sectors + 1 }, (_, k) => fromDeg + (k * spanDeg) / sectors);
  const indexIn = (edges: readonly number[], value: number) =>
    Math.max(0, Math.min(edges.length - 2, lastAtMost(edges, value)));
  const ringOf = new Int32Array(nodes.length).map((_, i) => indexIn(edgesM, Math.exp(nodes.logRadii[i])));
  const sectorOf = new Int32Array(nodes.length).map((_, i) => indexIn(edgesDeg, nodes.bearingsDeg[i]));
  return { edgesM, edgesDeg, ringOf, sectorOf };
}
