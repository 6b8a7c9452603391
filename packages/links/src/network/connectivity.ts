import {
  booleanField,
  childSeed,
  freshSeed,
  functionField,
  InputError,
  listField,
  longRunFields,
  type LongRunOptions,
  numberField,
  objectField,
  orNone,
  randomStreams,
  requireNumber,
  requireObject,
  type Seed,
  seedField,
  withDefault,
} from "@shadowfield/core";
import { readPoint } from "@shadowfield/fields/parts";
import { gaussianSampler, MAX_CHOLESKY_SIZE } from "@shadowfield/linalg";
import type { Link, LinkEnd, LinkModel, LinkOptions } from "../api.js";
import { lengthOf, positionOf } from "../ends.js";
import { linkModel, methodNamed, nodePairs } from "../link-model.js";
import { type Edge, type NetworkStatistics, networkTally } from "./tally.js";

/** A network whose links work when their margin plus their shadowing is above 0. */
export interface ConnectivityOptions extends LongRunOptions {
  /** From 2 to 5000. */
  readonly nodes: readonly LinkEnd[];
  /** Under a method that is not reciprocal, a link must work in both directions. */
  readonly shadowing: Omit<LinkOptions, "seed" | "links">;
  /** By how much the median level from one node to another, by their indices, exceeds the receiver's threshold. */
  readonly marginDb: (distanceM: number, from: number, to: number) => number;
  /** Pairs of indices. Default: the first node and the last. */
  readonly routes?: readonly (readonly [number, number])[];
  /** Counts only routes that pass through the nodes in their order, as Agrawal and Patwari (2009) do. Default false. */
  readonly forwardOnly?: boolean;
  /** Default 10000. */
  readonly trials?: number;
  /** Default: a fresh one, which the result reports. */
  readonly seed?: Seed;
}

/** A network under correlated shadowing, and under independent shadowing of the same spread on each link. */
export interface Connectivity extends NetworkStatistics {
  readonly seed: Seed;
  readonly trials: number;
  readonly routes: readonly (readonly number[])[];
  /** The same statistics for independent links of the same spread. */
  readonly independent: NetworkStatistics;
  readonly warnings: readonly string[];
}

/** A margin of this many deviations decides a link: it goes the other way in one trial of 10¹². */
const DECISIVE = 7;
/** Up to this many links, a draw from their factored covariance is the faster. */
const FACTORED_LINKS = 2000;
const MAX_UNCERTAIN_LINKS = 2e6;
/** Fewer events than this leave a standard error that is itself unreliable. */
const FEW_EVENTS = 10;

const optionsField = objectField({
  nodes: listField({ read: (value) => value as LinkEnd, schema: {} }, { min: 2, max: 5000 }),
  shadowing: {
    read: (value: unknown, path: string) => requireObject(path, value) as unknown as LinkOptions,
    schema: {},
  },
  marginDb: functionField<ConnectivityOptions["marginDb"]>(),
  routes: orNone(listField(listField(numberField({ integer: true, min: 0 }), { min: 2, max: 2 }))),
  forwardOnly: withDefault(booleanField(), false),
  trials: withDefault(numberField({ integer: true, min: 2, max: 1e10 }), 10_000),
  seed: orNone(seedField),
  ...longRunFields,
});

/** One direction of a link that may fail. */
interface Gamble {
  readonly link: Link;
  readonly marginDb: number;
  readonly sdDb: number;
}

/** Sorts the links into those that always work, those that never do, and the rest, which alone are simulated. */
function survey(nodes: readonly LinkEnd[], model: LinkModel, marginOf: ConnectivityOptions["marginDb"]) {
  const positions = nodes.map((node, i) => readPoint(`nodes[${i}]`, positionOf(node), 3));
  const ends = nodes.map((node, i) => ({ id: "id" in node ? node.id : i, positionM: positionOf(node) }));
  const [certain, uncertain, gambles]: [Edge[], Edge[], Gamble[]] = [[], [], []];
  let longestM = 0;
  for (const edge of nodePairs(nodes.length, true)) {
    const distanceM = lengthOf({ from: positions[edge[0]], to: positions[edge[1]] });
    const margins = [edge, edge.toReversed()].map(([from, to]) => marginOf(distanceM, from, to));
    if (margins.some((margin) => typeof margin !== "number" || Number.isNaN(margin)))
      throw new InputError(
        `marginDb gives ${margins.join(" and ")} between nodes ${edge.join(" and ")}. It must give a number.`,
      );
    const ways = (model.reciprocal ? [edge] : [edge, edge.toReversed()]).map(([from, to], way): Gamble => {
      const link: Link = [ends[from], ends[to]];
      return {
        link,
        marginDb: model.reciprocal ? Math.min(...margins) : margins[way],
        sdDb: Math.sqrt(model.covariance(link, link)),
      };
    });
    if (ways.some(({ marginDb, sdDb }) => marginDb <= -DECISIVE * sdDb)) continue;
    if (ways.every(({ marginDb, sdDb }) => marginDb > DECISIVE * sdDb)) certain.push(edge);
    else {
      uncertain.push(edge);
      requireNumber("The number of links that may or may not work", gambles.push(...ways), {
        max: MAX_UNCERTAIN_LINKS,
        remedy: "Use fewer nodes.",
      });
      longestM = Math.max(longestM, distanceM);
    }
  }
  return { certain, uncertain, gambles, longestM };
}

function rarityWarnings(
  { connected, routeFailures }: NetworkStatistics,
  trials: number,
  name: string,
): string[] {
  const isRare = ({ value }: { value: number }) => trials * Math.min(value, 1 - value) < FEW_EVENTS;
  const rare = [
    routeFailures.some(isRare) && "a route's failure",
    isRare(connected) && "connectivity",
  ].filter(Boolean);
  if (rare.length === 0) return [];
  return [
    `Under ${name} shadowing, ${rare.join(" and ")} went one way in all but a few trials, so the standard error says little. Run more trials.`,
  ];
}

/**
 * Simulates which links work, and what that leaves of the routes and the network, beside the independent answer.
 * @example
 * const shadowing = neshPreset("indoor", 5);
 * const marginDb = (distanceM) => 12 - 20 * Math.log10(distanceM);
 * simulateConnectivity({ nodes: [[0, 0], [1.22, 0], [2.44, 0]], shadowing, marginDb, seed: 1 }).routeFailures[0];
 */
export function simulateConnectivity(options: ConnectivityOptions): Connectivity {
  const { nodes, shadowing, marginDb, forwardOnly, trials, onProgress, signal, ...given } = optionsField.read(
    options,
    "",
  );
  const seed = given.seed ?? freshSeed();
  const routes = given.routes ?? [[0, nodes.length - 1]];
  routes.forEach((route, i) =>
    route.forEach((node) => requireNumber(`routes[${i}]`, node, { below: nodes.length })),
  );
  const method = methodNamed(shadowing.method);
  const modelFor = (own: Seed, links: readonly Link[]) =>
    linkModel({ ...shadowing, seed: own, ...(method.optionNames.includes("links") && { links }) });
  const model = modelFor(seed, []);
  const { certain, uncertain, gambles, longestM } = survey(nodes, model, marginDb);
  const links = gambles.map(({ link }) => link);
  const isFactored = links.length <= (method.isSlow ? MAX_CHOLESKY_SIZE : FACTORED_LINKS);
  const sampler = isFactored
    ? gaussianSampler({ covariance: model.covarianceMatrix(links), seed })
    : undefined;
  const streams = randomStreams(seed, "independent links");
  const [correlated, independent] = [0, 1].map(() =>
    networkTally({ nodes: nodes.length, certain, uncertain, routes, forwardOnly }),
  );
  const ways = model.reciprocal ? 1 : 2;
  const worksUnder = (shadowingDb: ArrayLike<number>) => (edge: number) =>
    gambles[ways * edge].marginDb + shadowingDb[ways * edge] > 0 &&
    (ways === 1 || gambles[2 * edge + 1].marginDb + shadowingDb[2 * edge + 1] > 0);
  for (let trial = 0; trial < trials; trial++) {
    if (trial % 16 === 0) onProgress?.({ stage: "trials", done: trial, total: trials });
    signal?.throwIfAborted();
    correlated.add(
      worksUnder(sampler?.draw(trial) ?? modelFor(childSeed(seed, `trial ${trial}`), links).sample(links)),
    );
    const random = streams.at(trial);
    independent.add(worksUnder(gambles.map(({ sdDb }) => sdDb * random.normal())));
  }
  const [ours, theirs] = [correlated.statistics(), independent.statistics()];
  const warnings = [...model.warnings];
  if (!isFactored && longestM > model.reliableLengthM) warnings.push(tooLongWarning(model, longestM));
  if (links.length > 0)
    warnings.push(
      ...rarityWarnings(ours, trials, "correlated"),
      ...rarityWarnings(theirs, trials, "independent"),
    );
  return { seed, trials, routes, ...ours, independent: theirs, warnings };
}

const tooLongWarning = ({ reliableLengthM }: LinkModel, longestM: number) =>
  `Links reach ${longestM.toFixed(0)} m, and beyond ${reliableLengthM.toFixed(0)} m their shadowing is not close to Gaussian. Use more sinusoids.`;
