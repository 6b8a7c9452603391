// Moves of one node while the others stay.
import type { Point, Random } from "@shadowfield/core";
import { dot } from "@shadowfield/numerics/parts";
import { inverseOf, squareOf, traceOf } from "../algebra/small.js";
import type { Problem } from "./descent.js";
import { byNode, type Coordinates, lengthOf, type Network, otherEnd, positionOf } from "./network.js";
import { costOf, residualOf, type State, type Term, trustIn } from "./terms.js";

/** The information that a node's own terms give of it, and their pull on it. */
export function ownInformation(
  dimensions: number,
  node: number,
  terms: readonly Term[],
  state: State,
  huberScale = Infinity,
) {
  const [slopes, information, pull] = [
    new Float64Array(5),
    squareOf(dimensions, () => 0),
    new Array<number>(dimensions).fill(0),
  ];
  for (const term of terms) {
    const residual = residualOf(term, state, slopes);
    const trust = trustIn(residual, huberScale);
    for (let i = 0; i < dimensions; i++) {
      pull[i] += (term.a === node ? -trust : trust) * slopes[i] * residual;
      for (let j = 0; j < dimensions; j++) information[i][j] += trust * slopes[i] * slopes[j];
    }
  }
  return { information, pull };
}

/** Moves the node, in the state's own coordinates, toward the nearest minimum of its terms. Returns their cost there. */
export function settle(
  network: Network,
  node: number,
  terms: readonly Term[],
  state: State,
  steps: number,
  huberScale = Infinity,
): number {
  let cost = costOf(terms, state, huberScale);
  for (let [step, damping] = [0, 0.01]; step < steps; step++) {
    const from = positionOf(network, state.coordinates, node);
    const { information, pull } = ownInformation(network.dimensions, node, terms, state, huberScale);
    const ridge = damping * traceOf(information);
    const inverse = inverseOf(information.map((row, i) => row.with(i, row[i] + ridge)));
    if (!inverse) break;
    state.coordinates.set(
      from.map((value, i) => value + dot(inverse[i], pull)),
      3 * node,
    );
    const next = costOf(terms, state, huberScale);
    if (next < cost) [cost, damping] = [next, Math.max(1e-9, damping / 5)];
    else {
      state.coordinates.set(from, 3 * node);
      damping *= 10;
    }
  }
  return cost;
}

/**
 * A far move that keeps some of a node's ranges: its mirror image in a line of two neighbours (a plane of three, in
 * space), or a turn about one. Each is as likely as its reverse.
 */
export function jumpOf(
  network: Network,
  coordinates: Coordinates,
  node: number,
  neighbours: readonly number[],
  random: Random,
): Point {
  const pick = () => neighbours[Math.floor(random.uniform() * neighbours.length)];
  const pivot = pick();
  const [here, base] = [node, pivot].map((each) => positionOf(network, coordinates, each));
  const fromBase = (point: Point) => point.map((value, k) => value - base[k]);
  const [u, v] = [pick(), pick()].map((each) => fromBase(positionOf(network, coordinates, each)));
  const normal =
    here.length === 2
      ? [-u[1], u[0]]
      : [0, 1, 2].map((k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
  if (dot(normal, normal) > 0 && random.uniform() < 0.7) {
    const height = dot(normal, fromBase(here)) / dot(normal, normal);
    return here.map((value, k) => value - 2 * height * normal[k]);
  }
  const direction = here.map(() => random.normal());
  const stretch = lengthOf(coordinates, node, pivot) / Math.hypot(...direction);
  return base.map((value, k) => value + stretch * direction[k]);
}

const JUMPS = 10;

/** Lets each node jump to a lower minimum of its own terms, in place. Returns whether any did. */
export function relocate(
  network: Network,
  { terms, huberScale }: Problem,
  state: State,
  random: Random,
): boolean {
  const { coordinates } = state;
  let hasMoved = false;
  byNode(network.size, terms)
    .slice(0, network.unknown)
    .forEach((own, node) => {
      const neighbours = own
        .filter(({ kind }) => kind !== "apart" && kind !== "missed")
        .map((term) => otherEnd(term, node));
      if (neighbours.length === 0) return;
      const home = positionOf(network, coordinates, node);
      const cost = settle(network, node, own, state, 1, huberScale);
      const jumps = Array.from({ length: JUMPS }, () =>
        jumpOf(network, coordinates, node, neighbours, random),
      ).map((positionM) => {
        coordinates.set(positionM, 3 * node);
        return { positionM, cost: costOf(own, state, huberScale) };
      });
      // The best jump is often a short one, which would settle where the node came from.
      const isBetter = [jumps.reduce((a, b) => (b.cost < a.cost ? b : a)), jumps[0]].some(({ positionM }) => {
        coordinates.set(positionM, 3 * node);
        return settle(network, node, own, state, 6, huberScale) < 0.98 * cost;
      });
      if (isBetter) hasMoved = true;
      else coordinates.set(home, 3 * node);
    });
  return hasMoved;
}
