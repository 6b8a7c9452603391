import {
  booleanField,
  freshSeed,
  listField,
  type LongRunOptions,
  numberField,
  orNone,
  type Seed,
  withDefault,
} from "@shadowfield/core";
import {
  functionField,
  longRunFields,
  objectField,
  requireNumber,
  requireObject,
  seedField,
  uncheckedField,
} from "@shadowfield/core/parts";
import { readPoint } from "@shadowfield/fields/parts";
import type { ChannelModel } from "@shadowfield/model";
import { channelModelField, linkLossOf } from "@shadowfield/model/parts";
import type { LinkEnd, LinkOptions } from "../api.js";
import { positionOf } from "../ends.js";
import { dimensionsOf, withLinkModel } from "../model-options.js";
import { type NetworkStatistics, networkTally } from "./tally.js";
import { networkTrials } from "./trials.js";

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

/** A network whose links work when the model's received level is above the sensitivity. */
export interface ModelConnectivityOptions extends Omit<ConnectivityOptions, "shadowing" | "marginDb"> {
  /** It needs a path loss and a correlation. Every node sends at its `powerDbm`, or else at 0 dBm. */
  readonly model: ChannelModel;
  /** The least level at which a link works. */
  readonly sensitivityDbm: number;
  /** The link method and its options, over those of the model. */
  readonly shadowing?: Partial<ConnectivityOptions["shadowing"]>;
}

/** A network under correlated shadowing, and under independent shadowing of the same spread on each link. */
export interface Connectivity extends NetworkStatistics {
  readonly seed: Seed;
  readonly trials: number;
  /** The two end nodes of each entry of `routeFailures`. */
  readonly routes: readonly (readonly number[])[];
  /** The same statistics for independent links of the same spread. */
  readonly independent: NetworkStatistics;
  readonly warnings: readonly string[];
}

/** Fewer events than this leave a standard error that is itself unreliable. */
const FEW_EVENTS = 10;

const nodesField = listField(uncheckedField<LinkEnd>(), { min: 2, max: 5000 });
const optionsField = objectField({
  nodes: nodesField,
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

/** The options of a network under a model, as those with a margin. */
function withMargins({ model, sensitivityDbm, nodes, shadowing, ...others }: ModelConnectivityOptions) {
  const { lossDb } = linkLossOf(channelModelField.read(model, "model"));
  const leastDbm = requireNumber("sensitivityDbm", sensitivityDbm);
  const ends = nodesField.read(nodes, "nodes");
  const dimensions = dimensionsOf(ends.map((node, i) => [...readPoint(`nodes[${i}]`, positionOf(node), 3)]));
  return {
    ...others,
    nodes: ends.map((node, i) => ({
      id: "id" in node ? node.id : i,
      positionM: positionOf(node).slice(0, dimensions),
    })),
    shadowing: withLinkModel({ dimensions, ...shadowing, model }),
    marginDb: (distanceM: number) => (model.powerDbm ?? 0) - lossDb(distanceM) - leastDbm,
  };
}

export function readOptions(options: ConnectivityOptions | ModelConnectivityOptions) {
  const given = optionsField.read(
    "model" in requireObject("", options) ? withMargins(options as ModelConnectivityOptions) : options,
    "",
  );
  const routes = given.routes ?? [[0, given.nodes.length - 1]];
  routes.forEach((route, i) =>
    route.forEach((node) => requireNumber(`routes[${i}]`, node, { below: given.nodes.length })),
  );
  return { ...given, routes, seed: given.seed ?? freshSeed() };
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
export function simulateConnectivity(options: ConnectivityOptions | ModelConnectivityOptions): Connectivity {
  const { trials, onProgress, signal, ...network } = readOptions(options);
  const { nodes, routes, seed } = network;
  const { run, isRandom, warnings } = networkTrials(network);
  const tallies = [0, 1].map(() => networkTally(nodes.length, routes));
  for (let trial = 0; trial < trials; trial++) {
    if (trial % 16 === 0) onProgress?.({ stage: "trials", done: trial, total: trials });
    signal?.throwIfAborted();
    run(trial).forEach((outcome, k) => tallies[k].add(outcome));
  }
  const [ours, theirs] = tallies.map((tally) => tally.statistics());
  if (isRandom)
    warnings.push(
      ...rarityWarnings(ours, trials, "correlated"),
      ...rarityWarnings(theirs, trials, "independent"),
    );
  return { seed, trials, routes, ...ours, independent: theirs, warnings };
}
