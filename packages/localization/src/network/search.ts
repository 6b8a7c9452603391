// The costs have many minima. The search descends from maps of the graph and from random starts, and lets single
// nodes jump between descents.
import type { Random } from "@shadowfield/core";
import { sampleMean, sampleQuantile } from "@shadowfield/numerics";
import { Envelope, neighboursAmong } from "../algebra/envelope.js";
import type { Edge } from "../graphs/paths.js";
import { descend, type Problem, type Solution } from "./descent.js";
import { merged, multilaterated, type Placement, scaledPlacement } from "./maps.js";
import { coordinatesOf, lengthOf, type Network } from "./network.js";
import { relocate } from "./single-node.js";
import { type Law, residualOf, type State, type Term } from "./terms.js";

const ROUGH = 2e-3;
const MAX_ROUGH_STEPS = 30;

/** The length that each term suggests; the typical one where it suggests none. */
function edgesOf(terms: readonly Term[], { loss, slope, powerDbm }: Law): Edge[] {
  const heard = terms.filter(({ kind }) => kind !== "missed");
  const lengths = heard.map(({ kind, value }) =>
    kind === "range"
      ? Math.max(0, value)
      : kind === "level"
        ? loss.distanceAt((powerDbm - value) / slope)
        : NaN,
  );
  const known = lengths.filter((length) => length >= 0);
  const typical = known.length > 0 ? sampleMean(known) : 1;
  return merged(heard.map(({ a, b }, i) => ({ a, b, length: lengths[i] >= 0 ? lengths[i] : typical })));
}

/** The same terms in forms with fewer minima: levels as ranges, which do not repel at 0, and bearings as lines. */
function smoothed(terms: readonly Term[], { loss, slope, powerDbm, coordinates }: State): Term[] {
  const typicalM = sampleMean(terms.map(({ a, b }) => lengthOf(coordinates, a, b)));
  return terms.flatMap(({ kind, a, b, value, weight }): Term[] => {
    if (kind === "missed") return [];
    if (kind === "range") return [{ kind, a, b, value, weight }];
    if (kind !== "level") return [{ kind: "sight", a, b, value, weight: weight / typicalM }];
    const rangeM = loss.distanceAt((powerDbm - value) / slope);
    return [
      {
        kind: "range",
        a,
        b,
        value: rangeM,
        weight: (weight * slope * loss.slopeAt(rangeM)) / Math.max(rangeM, typicalM / 4),
      },
    ];
  });
}

/** With the power that leaves the levels a median residual of 0. */
function withPowerFitted(terms: readonly Term[], state: State): State {
  const errors = terms.flatMap((term) =>
    term.kind === "level" ? [residualOf(term, state) / term.weight] : [],
  );
  return errors.length === 0 ? state : { ...state, powerDbm: state.powerDbm - sampleQuantile(errors, 0.5) };
}

/** Descents and jumps by turns, while a jump gains. */
export function improved(
  network: Network,
  problem: Problem,
  start: State,
  random: Random,
  rounds: number,
): Solution {
  // Pairs that are well apart would only widen the matrix.
  const isNear = (term: Term, state: State) =>
    term.kind === "apart"
      ? lengthOf(state.coordinates, term.a, term.b) < 1.2 * term.value
      : term.kind !== "missed" || residualOf(term, state) > 0.15;
  const near = (state: State) => ({ ...problem, terms: problem.terms.filter((term) => isNear(term, state)) });
  let solution = descend(network, near(start), start, ROUGH, MAX_ROUGH_STEPS);
  for (let round = 0; round < rounds; round++) {
    const jumped = { ...solution, coordinates: solution.coordinates.slice() };
    if (!relocate(network, problem, jumped, random)) break;
    solution = descend(network, near(jumped), jumped, ROUGH, MAX_ROUGH_STEPS);
  }
  return solution;
}

/** Roughly the microseconds of one step of a descent. */
function stepWork({ unknown, dimensions }: Network, terms: readonly Term[]): number {
  const { values, size } = new Envelope({
    nodes: unknown,
    width: dimensions,
    shared: 0,
    neighbours: neighboursAmong(unknown, terms),
  });
  return 30 + terms.length / 2 + values.length ** 2 / size / 1000;
}

/**
 * The minima reached from each start, roughly, lowest first.
 * @param effort - Buys random starts, of which a network of 40 nodes gets about this many.
 */
export function minimaOf(
  network: Network,
  problem: Problem,
  law: Law,
  random: Random,
  effort: number,
): Solution[] {
  const { unknown, dimensions, extentM, options } = network;
  const { terms } = problem;
  const edges = edgesOf(terms, law);
  const spreadM = Math.max(
    extentM / 3,
    problem.freesPower
      ? 0
      : sampleQuantile(
          edges.map(({ length }) => length),
          0.5,
        ) / 2,
  );
  const scattered = (scale: number) =>
    Array.from({ length: dimensions }, () => scale * spreadM * random.normal());
  const randomStarts = Math.min(24, Math.floor((effort * 800) / stepWork(network, terms)));
  const placements: (() => Placement)[] = [
    () => scaledPlacement(network, edges, { keepsEdges: true, landmarks: 100 }),
    () => multilaterated(network, edges, true),
    ...Array.from({ length: randomStarts }, () => () => []),
  ];
  const minima = placements.map((place, done) => {
    options.onProgress?.({ stage: "searching", done, total: placements.length });
    const placed = place();
    // A little scatter takes nodes off each other, and off a line or plane that no descent could leave.
    const nodesM = Array.from(
      { length: unknown },
      (_, node) => placed[node]?.map((value) => value + 1e-3 * spreadM * random.normal()) ?? scattered(1),
    );
    const calibrated = (state: State) => (problem.freesPower ? withPowerFitted(terms, state) : state);
    const start = calibrated({ ...law, coordinates: coordinatesOf(network, nodesM) });
    const untangled = descend(
      network,
      { terms: smoothed(terms, start), huberScale: problem.huberScale },
      start,
      ROUGH,
      MAX_ROUGH_STEPS,
    );
    return improved(network, problem, calibrated(untangled), random, 2);
  });
  return minima.sort((a, b) => a.cost - b.cost);
}
