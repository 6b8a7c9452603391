import { InputError, type Point, randomStreams } from "@shadowfield/core";
import type { CorrelationInput, CorrelationModel, Dependence } from "../api.js";
import { correlationModel } from "../catalogue.js";
import { includes } from "../combinators/parts.js";
import { factsOf } from "../define.js";
import { pairOf, polarPoint } from "../path-pair.js";
import { lengthScales, valueOf } from "./probe.js";

type Move = (first: Point, second: Point) => [Point, Point];

const each =
  (move: (point: Point) => Point): Move =>
  (first, second) => [move(first), move(second)];

const MOVES = {
  turn: each(([x, y, z]) => [0.28 * x - 0.96 * y, 0.96 * x + 0.28 * y, z]),
  grow: each((point) => point.map((x) => 2.3 * x)),
  lengthenOne: (first, [x, y, z]) => [first, [1.9 * x, 1.9 * y, z]],
  slide: (first, second) => each(([x, y, z]) => [x - 0.8 * first[0], y + 0.5 * first[0], z])(first, second),
  // The same distance, upward instead of sideways.
  tilt: (first, second) => [first, [first[0], first[1], Math.hypot(...second.map((x, k) => x - first[k]))]],
  swap: (first, second) => [second, first],
} satisfies Record<string, Move>;

const probed = new WeakMap<object, Dependence>();

function probePairs(model: CorrelationModel): [Point, Point][] {
  const random = randomStreams(0, "dependence").at(0);
  return lengthScales(model).flatMap((scaleM) =>
    Array.from({ length: 400 }, (): [Point, Point] => {
      const [x, y] = polarPoint(scaleM * 1000 ** (random.uniform() - 0.3), 360 * random.uniform());
      const stepM = (random.uniform() < 0.5 ? scaleM : Math.hypot(x, y)) * 300 ** (random.uniform() - 0.7);
      const [dx, dy] = polarPoint(stepM, 360 * random.uniform());
      return [
        [x, y, 0],
        [x + dx, y + dy, 0],
      ];
    }),
  );
}

/** Moves pairs of points in ways that each dependence ignores, and sees which moves change the value. */
function probe(model: CorrelationModel): Dependence {
  const pairs = probePairs(model);
  const values = pairs.map((pair) => valueOf(model, pairOf(...pair)));
  if (values.every(Number.isNaN)) {
    let outcome = "";
    try {
      outcome = `gives ${model.between(pairOf(...pairs[0]))}`;
    } catch (error) {
      outcome = `fails with "${error instanceof Error ? error.message : error}"`;
    }
    throw new InputError(
      `The model "${model.kind}" has no value for any pair of paths tried: it ${outcome}.`,
    );
  }
  const ignores = (move: Move) =>
    pairs.every((pair, i) => !(Math.abs(valueOf(model, pairOf(...move(...pair))) - values[i]) > 1e-8));
  if (!ignores(MOVES.swap))
    throw new InputError(
      `The model "${model.kind}" changes when its two paths are swapped, which no correlation does.`,
    );
  if (ignores(MOVES.slide))
    return !ignores(MOVES.turn) || !ignores(MOVES.tilt)
      ? "offset"
      : ignores(MOVES.grow)
        ? "nothing"
        : "distance";
  if (!ignores(MOVES.turn)) return "positions";
  return !ignores(MOVES.grow) ? "paths" : ignores(MOVES.lengthenOne) ? "angle" : "angle-ratio";
}

/** What a model's value depends on: as declared for a built-in one, and as probes show for your own. */
export function dependenceOf(input: CorrelationInput): Dependence {
  const model = correlationModel(input);
  const dependence = factsOf(model)?.dependsOn ?? probed.get(model) ?? probe(model);
  probed.set(model, dependence);
  return dependence;
}

/** False for a model that is the same wherever the origin is. */
export const needsSharedEnd = (model: CorrelationModel) => !includes("offset", dependenceOf(model));
