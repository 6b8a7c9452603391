// The estimators that minimise one cost over all positions.
import { InputError, NEPERS_PER_DB, randomStreams, toDegrees, toRadians } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";
import { logDeterminant } from "@shadowfield/linalg";
import { marginalCovariances } from "../algebra/marginals.js";
import { inverseOf, quadraticForm, scaled, traceOf } from "../algebra/small.js";
import { needed, powerLaw, totalSpreadDb } from "../channel.js";
import { RADIUS_SQUARED, wideningFor } from "../credible.js";
import { mirrorOf } from "../geometry.js";
import { channelCovariance, factorLinks } from "../link-covariance.js";
import { descend, linearizer, type Problem, type Solution } from "./descent.js";
import type { Estimate } from "./estimate.js";
import {
  absentWarning,
  forAbsentPairs,
  knownExponent,
  knownLaw,
  rangeBias,
  sensitivityOf,
  showsSensitivity,
} from "./levels.js";
import { byNode, type Measured, type Network, otherEnd, positionOf, positionsOf } from "./network.js";
import { improved, minimaOf } from "./search.js";
import { settle } from "./single-node.js";
import { costOf, type Law, type Term, termsOf } from "./terms.js";

export const NO_LAW: Law = { loss: powerLaw(1), slope: 1, powerDbm: 0 };
const MAX_MISSED = 3e5;
const EFFORT = 12;

/** Terms whose squares sum to the method's cost. */
interface Formulation {
  readonly terms: readonly Term[];
  readonly law: Law;
  /** The spread of a weighted residual, if that is known. */
  readonly spread: number | null;
  /** Multiplies the sum of squares. */
  readonly costScale?: number;
  /** The calibration that a spread of the residuals stands for. */
  calibrationAt?(spread: number): Estimate["calibration"];
  readonly warnings?: readonly string[];
}

export function required(network: Network, kind: "levels" | "ranges" | "bearings"): readonly Measured[] {
  if (network[kind].length > 0) return network[kind];
  const name = { levels: "a signal strength", ranges: "a range", bearings: "a bearing" }[kind];
  throw new InputError(`No reading has ${name}, which the method "${network.options.method}" needs.`);
}

function onLevels(network: Network, weight: number, shiftDb = 0): Formulation {
  const law = knownLaw(network);
  const sigmaDb = totalSpreadDb(network.options.channel);
  return {
    terms: termsOf("level", required(network, "levels"), weight),
    law: { ...law, powerDbm: law.powerDbm + shiftDb },
    spread: sigmaDb && weight * sigmaDb,
    calibrationAt: (spread) => ({
      powerDbm: law.powerDbm,
      exponent: network.options.channel.exponent,
      sigmaDb: spread / weight,
    }),
  };
}

function censored(network: Network): Formulation {
  const weight = 1 / needed(totalSpreadDb(network.options.channel), "sigmaDb", "rss-censored");
  const heard = onLevels(network, weight);
  const value = sensitivityOf(network);
  const missed = network.missed.map(({ a, b }) => ({ a, b, value }));
  const absent = forAbsentPairs(network, showsSensitivity(network), (pair) => {
    if (missed.push({ ...pair, value }) > MAX_MISSED)
      throw new InputError(
        `Over ${MAX_MISSED} pairs were missed, too many for "rss-censored". The default method takes any number.`,
      );
  });
  const warnings =
    absent > 0 && network.options.absent === "auto" ? [absentWarning(absent, value, network)] : [];
  return {
    ...heard,
    terms: [...heard.terms, ...termsOf("missed", missed, weight)],
    costScale: 1 / 2,
    warnings,
  };
}

function hybrid(network: Network): Formulation {
  const { levels, ranges, bearings, options } = network;
  function weightOf(name: "rangeSigmaM" | "bearingSigmaDeg"): number {
    if (options[name] !== null) return 1 / options[name];
    throw fieldError(
      name,
      `is missing, and hybrid needs it to weigh the readings. The default method estimates it.`,
    );
  }
  const sigmaDb = levels.length > 0 ? needed(totalSpreadDb(options.channel), "sigmaDb", "hybrid") : null;
  const ofLevels = sigmaDb === null ? null : onLevels(network, 1 / sigmaDb);
  const terms = [
    ...(ofLevels?.terms ?? []),
    ...(ranges.length > 0 ? termsOf("range", ranges, weightOf("rangeSigmaM")) : []),
    ...(bearings.length > 0 ? termsOf("bearing", bearings, toDegrees(weightOf("bearingSigmaDeg"))) : []),
  ];
  if (terms.length === 0) required(network, "ranges");
  const { rangeSigmaM, bearingSigmaDeg } = options;
  return {
    terms,
    law: ofLevels?.law ?? NO_LAW,
    spread: 1,
    calibrationAt: () => ({ ...ofLevels?.calibrationAt?.(1), rangeSigmaM, bearingSigmaDeg }),
  };
}

/** ln(d̃²/d²) for each dB. */
const perDb = (network: Network) => (2 * NEPERS_PER_DB) / knownExponent(network);

const FORMULATIONS = {
  toa: (network) => ({
    terms: termsOf("range", required(network, "ranges")),
    law: NO_LAW,
    spread: network.options.rangeSigmaM,
    calibrationAt: (rangeSigmaM) => ({ rangeSigmaM }),
  }),
  rss: (network) => onLevels(network, perDb(network)),
  "rss-bias-reduced": (network) =>
    onLevels(network, perDb(network), (-2 * Math.log(rangeBias(network))) / perDb(network)),
  "rss-censored": censored,
  "rss-correlated": (network) => ({ ...onLevels(network, 1), spread: 1, calibrationAt: undefined }),
  aoa: (network) => ({
    terms: termsOf("bearing", required(network, "bearings")),
    law: NO_LAW,
    spread: network.options.bearingSigmaDeg && toRadians(network.options.bearingSigmaDeg),
    calibrationAt: (spread) => ({ bearingSigmaDeg: toDegrees(spread) }),
  }),
  hybrid,
  "weighted-mds"(network) {
    if (network.ranges.length > 0)
      return { terms: termsOf("range", network.ranges), law: NO_LAW, spread: network.options.rangeSigmaM };
    const { loss, powerDbm } = knownLaw(network);
    const terms = required(network, "levels").map(({ a, b, value }): Term => {
      const rangeM = loss.distanceAt(powerDbm - value);
      return { kind: "range", a, b, value: rangeM, weight: 1 / rangeM };
    });
    return { terms, law: NO_LAW, spread: null };
  },
} satisfies Record<string, (network: Network) => Formulation>;

export const isLeastSquares = (method: string): method is keyof typeof FORMULATIONS =>
  Object.hasOwn(FORMULATIONS, method);

/** The covariance is taken at the best positions under independence, and then held. */
function correlated(network: Network, terms: readonly Term[], minima: readonly Solution[]) {
  const { channel, linkCovariance } = network.options;
  const covariance =
    linkCovariance ??
    channelCovariance(channel, network.dimensions)(positionsOf(network, minima[0].coordinates), terms);
  const problem = { terms, factor: factorLinks(covariance, terms.length) };
  const starts = minima
    .filter(({ cost }, i) => i === 0 || cost > 1.01 * minima[i - 1].cost)
    .slice(0, terms.length > 200 ? 1 : 4);
  const [best] = starts
    .map((start) => descend(network, problem, start, 1e-4))
    .sort((a, b) => a.cost - b.cost);
  return { problem, best };
}

/** Whether the node's image in the line of its neighbours fits about as well, outside its own ellipse. */
function hasImage(
  network: Network,
  node: number,
  own: readonly Term[],
  solution: Solution,
  covariance: number[][],
  variance: number,
): boolean {
  const precision = inverseOf(covariance);
  const { coordinates } = solution;
  const [here, cost] = [positionOf(network, coordinates, node), costOf(own, solution)];
  coordinates.set(
    mirrorOf(own.map((term) => positionOf(network, coordinates, otherEnd(term, node)))).reflect(here),
    3 * node,
  );
  const excess = settle(network, node, own, solution, 8) - cost;
  const offset = positionOf(network, coordinates, node).map((value, k) => value - here[k]);
  coordinates.set(here, 3 * node);
  return precision !== null && excess < 2 * variance && quadraticForm(precision, offset) > 2 * RADIUS_SQUARED;
}

export function leastSquaresEstimate(network: Network, method: keyof typeof FORMULATIONS): Estimate {
  const { unknown, dimensions, size, extentM } = network;
  const {
    terms,
    law,
    spread: given,
    costScale = 1,
    calibrationAt,
    warnings,
  }: Formulation = FORMULATIONS[method](network);
  const random = randomStreams(network.options.seed, "network search").at(0);
  const minima = minimaOf(network, { terms }, law, random, EFFORT);
  const { problem, best }: { problem: Problem; best: Solution } =
    method === "rss-correlated"
      ? correlated(network, terms, minima)
      : { problem: { terms }, best: improved(network, { terms }, minima[0], random, 4) };
  const solution = descend(network, problem, best, unknown > 10 ? 1e-7 : 1e-13, 300);

  const heard = terms.filter(({ kind }) => kind !== "missed");
  const freedom = heard.length - unknown * dimensions;
  const spread = given ?? (freedom > 0 ? Math.sqrt(solution.cost / freedom) : null);
  const { information, gradientAt } = linearizer(network, problem);
  gradientAt(solution);
  const marginals = marginalCovariances(information, dimensions);
  const loose = new Set(marginals.looseNodes);
  const covariances = marginals.covariances.map((shape, node) =>
    spread === null || loose.has(node)
      ? null
      : scaled(shape, spread ** 2 * (given === null ? wideningFor(freedom) : 1)),
  );
  const own = byNode(size, terms);
  const variance = problem.factor
    ? Math.exp(logDeterminant(problem.factor) / terms.length)
    : Number(spread) ** 2;
  return {
    placement: covariances.map((_, node) =>
      own[node].some(({ kind }) => kind !== "missed")
        ? positionOf(network, solution.coordinates, node)
        : null,
    ),
    links: heard,
    bearings: heard.filter(({ kind }) => kind === "bearing"),
    fitted: solution.coordinates,
    covariances,
    conditions: covariances.map((covariance, node) => ({
      "singular-geometry": loose.has(node),
      "weak-data": covariance ? traceOf(covariance) > (extentM / 2) ** 2 : !loose.has(node),
      "mirror-ambiguity":
        covariance !== null && hasImage(network, node, own[node], solution, covariance, variance),
    })),
    calibration: spread === null ? {} : calibrationAt?.(spread),
    cost: costScale * solution.cost,
    converged: solution.converged,
    warnings,
  };
}
