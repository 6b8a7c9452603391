// The methods that work on the graph of the readings, and give no ellipse.
import { InputError } from "@shadowfield/core";
import { sampleMean } from "@shadowfield/numerics";
import { groupedBy } from "@shadowfield/numerics/parts";
import { totalSpreadDb } from "../channel.js";
import { distanceAmong } from "../graphs/network-distance.js";
import type { Edge } from "../graphs/paths.js";
import type { NetworkMethod } from "./api.js";
import type { Estimate } from "./estimate.js";
import { NO_LAW, required } from "./least-squares.js";
import { knownLaw, rangeBias } from "./levels.js";
import { centroidPlacement, merged, multilaterated, scaledPlacement } from "./maps.js";
import { byNode, coordinatesOf, type Network, positionOf } from "./network.js";
import { settle } from "./single-node.js";
import { costOf, termsOf } from "./terms.js";

/** Exact scaling of this many nodes takes half a minute. */
const MAX_SCALED = 2000;
const MAX_ROUNDS = 500;

/** Ranges if there are any, else those that the levels give, made unbiased if their spread is known. */
function rangeEdges(network: Network): Edge[] {
  const { ranges, options } = network;
  if (ranges.length > 0)
    return merged(ranges.map(({ a, b, value }) => ({ a, b, length: Math.max(0, value) })));
  const levels = required(network, "levels");
  const { loss, powerDbm } = knownLaw(network);
  const bias =
    totalSpreadDb(options.channel) !== null && options.channel.exponent !== null ? rangeBias(network) : 1;
  return merged(
    levels.map(({ a, b, value }) => ({ a, b, length: loss.distanceAt(powerDbm - value) / bias })),
  );
}

/** A pair read in one direction only is taken to be the same in the other. */
function hopsOf({ size, rates, options: { neighbourRate, linkRate } }: Network) {
  const received = Array.from({ length: size }, () => new Map<number, number>());
  for (const same of groupedBy(rates, ({ a, b }) => a * size + b).values()) {
    const [{ a, b }, rate] = [same[0], sampleMean(same.map(({ value }) => value))];
    received[b].set(a, rate);
    if (!received[a].has(b)) received[a].set(b, rate);
  }
  return distanceAmong(received, { neighbourRate, linkRate, weighting: "rate" });
}

export const hopEdges = (network: Network): Edge[] =>
  hopsOf(network)
    .pairs(1)
    .map(([a, b]) => ({ a, b, length: 1 }));

/** Agrawal (2012), equations 5.16 to 5.18. */
function dissimilarityEdges(network: Network, withTwoHops: boolean): Edge[] {
  const { pairs, dissimilarity } = hopsOf(network);
  const [near, far] = [1, 2].map((hops) =>
    pairs(hops).map(([a, b]) => ({ a, b, length: dissimilarity(a, b) })),
  );
  const least = [...near, ...far].reduce((low, { length }) => Math.min(low, length), Infinity);
  return [...near, ...(withTwoHops ? far : [])].map((edge) => ({ ...edge, length: edge.length - least }));
}

function scaledOn(network: Network, links: readonly Edge[], keepsEdges = false): Estimate {
  if (network.size > MAX_SCALED)
    throw new InputError(
      `The method "${network.options.method}" takes up to ${MAX_SCALED} nodes. The default method takes more.`,
    );
  return { placement: scaledPlacement(network, links, { keepsEdges, landmarks: Infinity }), links };
}

function multilateration(network: Network): Estimate {
  const hasLengths =
    network.ranges.length > 0 || (network.levels.length > 0 && network.options.channel.loss !== null);
  const links = hasLengths ? rangeEdges(network) : hopEdges(network);
  return { placement: multilaterated(network, links, !hasLengths), links };
}

function refinement(network: Network): Estimate {
  const links = rangeEdges(network);
  const start = multilaterated(network, links, false);
  const isRanged = network.ranges.length > 0;
  const terms = isRanged ? termsOf("range", network.ranges) : termsOf("level", network.levels);
  const state = {
    ...(isRanged ? NO_LAW : knownLaw(network)),
    coordinates: coordinatesOf(
      network,
      start.map((point) => point ?? []),
    ),
  };
  const own = byNode(network.size, terms);
  let [cost, converged] = [costOf(terms, state), false];
  for (let round = 0; round < MAX_ROUNDS && !converged; round++) {
    network.options.signal?.throwIfAborted();
    start.forEach((point, node) => point && settle(network, node, own[node], state, 3));
    const next = costOf(terms, state);
    [cost, converged] = [next, cost - next <= 1e-6 * cost];
  }
  return {
    placement: start.map((point, node) => point && positionOf(network, state.coordinates, node)),
    links,
    cost,
    converged,
  };
}

export const GRAPH_METHODS = {
  centroid: (network) => ({ placement: centroidPlacement(network, hopEdges(network)), links: [] }),
  "classical-mds": (network) => scaledOn(network, rangeEdges(network), true),
  "mds-map": (network) => scaledOn(network, rangeEdges(network)),
  "hop-count": (network) => scaledOn(network, hopEdges(network)),
  "network-distance": (network) => scaledOn(network, dissimilarityEdges(network, false)),
  "network-distance-two-hop": (network) => scaledOn(network, dissimilarityEdges(network, true)),
  multilateration,
  refinement,
} satisfies Partial<Record<NetworkMethod, (network: Network) => Estimate>>;
