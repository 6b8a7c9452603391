// Checks a network's readings, and numbers its nodes: those to locate first, then the anchors.
import {
  choiceField,
  type Field,
  InputError,
  listField,
  numberField,
  orNone,
  type Point,
  withDefault,
} from "@shadowfield/core";
import {
  describeValue,
  fieldError,
  fieldTypeError,
  longRunFields,
  objectField,
  seedField,
  wordingField,
} from "@shadowfield/core/parts";
import { channelField, UNKNOWN_CHANNEL } from "../channel.js";
import { boxOf, centroidOf, dimensionsOf, positionField } from "../geometry.js";
import { componentsOf } from "../graphs/paths.js";
import { matrixField, type Pair } from "../link-covariance.js";
import type { NetworkMethod, NodeId } from "./api.js";

const MAX_NODES = 5000;

export const networkMethodField = withDefault(
  choiceField<NetworkMethod>([
    "auto",
    "toa",
    "rss",
    "rss-bias-reduced",
    "rss-censored",
    "rss-correlated",
    "aoa",
    "hybrid",
    "centroid",
    "classical-mds",
    "weighted-mds",
    "multilateration",
    "refinement",
    "mds-map",
    "hop-count",
    "network-distance",
    "network-distance-two-hop",
  ]),
  "auto",
);

const idField: Field<NodeId> = {
  schema: { type: ["string", "number"] },
  read(value, path) {
    if (typeof value === "string" || Number.isFinite(value)) return value as NodeId;
    throw fieldTypeError(path, `must be text or a number, but is ${describeValue(value)}.`);
  },
};
const level = numberField({ min: -300, max: 300 });
const rate = numberField({ min: 0, max: 1, remedy: "It is a share, not a count or a percentage." });

export const optionsField = objectField({
  readings: listField(
    objectField({
      a: idField,
      b: idField,
      rssDbm: withDefault<number | null | "none">(orNone(level), "none"),
      rangeM: orNone(numberField({ min: -1e9, max: 1e9 })),
      bearingDeg: orNone(numberField({ min: -720, max: 720 })),
      receptionRate: orNone(rate),
    }),
    { min: 1, max: 2e6 },
  ),
  anchors: listField(objectField({ id: idField, positionM: positionField }), { min: 1 }),
  channel: withDefault(channelField, UNKNOWN_CHANNEL),
  describeOption: wordingField,
  rangeSigmaM: orNone(numberField({ above: 0 })),
  bearingSigmaDeg: orNone(numberField({ above: 0, max: 90 })),
  sensitivityDbm: orNone(level),
  absent: withDefault(choiceField(["auto", "missed", "untried"]), "auto"),
  linkCovariance: orNone(matrixField),
  neighbourRate: withDefault(rate, 0.5),
  linkRate: withDefault(rate, 0.1),
  method: networkMethodField,
  seed: withDefault(seedField, 1),
  ...longRunFields,
});

export type Options = ReturnType<typeof optionsField.read>;

/** One measurement, with the index of its reading. */
export interface Measured extends Pair {
  readonly value: number;
  readonly reading: number;
}

export interface Network {
  readonly options: Options;
  /** Every node but the anchors, with its number, or −1 if nothing joins it to an anchor. */
  readonly wanted: readonly { readonly id: NodeId; readonly node: number }[];
  /** How many are to be located, and how many there are with the anchors. */
  readonly unknown: number;
  readonly size: number;
  readonly dimensions: number;
  /** All positions here are from this point, so that projected coordinates cost no digits. */
  readonly originM: Point;
  readonly anchorsM: readonly Point[];
  /** The diagonal of the anchors' bounding box. */
  readonly extentM: number;
  readonly levels: readonly Measured[];
  readonly ranges: readonly Measured[];
  /** In radians, from `b` toward `a`. */
  readonly bearings: readonly Measured[];
  /** The share of packets heard, for every reading. */
  readonly rates: readonly Measured[];
  /** The links that were tried for a level, and not heard. */
  readonly missed: readonly Measured[];
  readonly warnings: readonly string[];
}

export function networkOf(options: Options): Network {
  const { readings, anchors } = options;
  const dimensions = dimensionsOf(
    anchors.map(({ positionM }) => positionM),
    "the anchors",
  );
  const [numbers, ids] = [new Map<string, number>(), [] as NodeId[]];
  function numberOf(id: NodeId): number {
    if (!numbers.has(String(id))) numbers.set(String(id), ids.push(id) - 1);
    return numbers.get(String(id)) as number;
  }
  anchors.forEach(({ id }, k) => {
    if (numberOf(id) !== k) throw new InputError(`The anchor ${describeValue(id)} is given twice. Keep one.`);
  });
  const rates = readings.map(({ a, b, rssDbm, rangeM, bearingDeg, receptionRate }, reading) => {
    if (String(a) === String(b))
      throw fieldError(`readings[${reading}]`, `joins ${describeValue(a)} to itself. Leave it out.`);
    const isHeard = typeof rssDbm === "number" || rangeM !== null || bearingDeg !== null;
    const value = receptionRate ?? Number(isHeard || rssDbm === "none");
    return { a: numberOf(a), b: numberOf(b), value, reading, joins: isHeard || value > 0 };
  });
  if (ids.length > MAX_NODES + anchors.length)
    throw new InputError(
      `${ids.length - anchors.length} nodes are more than the limit of ${MAX_NODES}. Split the network.`,
    );
  const named = new Set(rates.flatMap(({ a, b }) => [a, b]));
  const idle = anchors.filter((_, k) => !named.has(k)).map(({ id }) => describeValue(id));
  if (idle.length === anchors.length)
    throw new InputError(
      `No reading names an anchor: those are ${idle.slice(0, 3).join(", ")}, and the first reading names ${describeValue(readings[0].a)} and ${describeValue(readings[0].b)}. Use the same ids in both.`,
    );
  if (ids.length === anchors.length)
    throw new InputError("Every node is an anchor, so there is none to locate.");

  const isAnchor = (k: number) => k < anchors.length;
  const anchored = new Set(
    componentsOf(
      ids.length,
      rates.filter(({ joins }) => joins),
    )
      .filter((part) => part.some(isAnchor))
      .flat(),
  );
  const located = [...ids.keys()].filter((k) => !isAnchor(k) && anchored.has(k));
  const places = new Int32Array(ids.length).fill(-1);
  [...located, ...anchors.keys()].forEach((k, place) => (places[k] = place));
  const kept = rates
    .map(({ a, b, value, reading }) => ({ a: places[a], b: places[b], value, reading }))
    .filter(({ a, b }) => a >= 0 && b >= 0);
  const measured = (valueOf: (reading: Options["readings"][number]) => unknown) =>
    kept.flatMap(({ a, b, reading }) => {
      const value = valueOf(readings[reading]);
      return typeof value === "number" ? [{ a, b, value, reading }] : [];
    });
  const originM = centroidOf(anchors.map(({ positionM }) => positionM));
  const anchorsM = anchors.map(({ positionM }) => positionM.map((value, k) => value - originM[k]));
  const { minXM, maxXM, minYM, maxYM } = boxOf(anchorsM);
  return {
    options,
    wanted: ids.map((id, k) => ({ id, node: places[k] })).slice(anchors.length),
    unknown: located.length,
    size: located.length + anchors.length,
    dimensions,
    originM,
    anchorsM,
    extentM: Math.hypot(maxXM - minXM, maxYM - minYM) || 1,
    levels: measured(({ rssDbm }) => rssDbm),
    ranges: measured(({ rangeM }) => rangeM),
    bearings: measured(({ bearingDeg }) => bearingDeg !== null && (bearingDeg * Math.PI) / 180),
    rates: kept,
    missed: measured(({ rssDbm }) => rssDbm === null && 0),
    warnings:
      idle.length > 0
        ? [
            `No reading names the anchor ${idle.slice(0, 5).join(", ")}${idle.length > 5 ? ` or ${idle.length - 5} more` : ""}.`,
          ]
        : [],
  };
}

/** The same for a pair and its reverse. */
export const pairKey = ({ a, b }: Pair) => Math.min(a, b) * 2 ** 24 + Math.max(a, b);

/** Positions as three numbers for each node, anchors too. In a plane the third is 0. */
export type Coordinates = Float64Array;

export function coordinatesOf({ size, unknown, anchorsM }: Network, nodesM: readonly Point[]): Coordinates {
  const coordinates = new Float64Array(3 * size);
  for (let node = 0; node < size; node++)
    coordinates.set(node < unknown ? nodesM[node] : anchorsM[node - unknown], 3 * node);
  return coordinates;
}

export const positionOf = ({ dimensions }: Network, coordinates: Coordinates, node: number) =>
  Array.from(coordinates.subarray(3 * node, 3 * node + dimensions));

export const positionsOf = (network: Network, coordinates: Coordinates) =>
  Array.from({ length: network.size }, (_, node) => positionOf(network, coordinates, node));

/** Never quite 0, where the loss has no value. */
export function lengthOf(coordinates: Coordinates, a: number, b: number): number {
  const dx = coordinates[3 * a] - coordinates[3 * b];
  const dy = coordinates[3 * a + 1] - coordinates[3 * b + 1];
  const dz = coordinates[3 * a + 2] - coordinates[3 * b + 2];
  return Math.sqrt(dx * dx + dy * dy + dz * dz + 1e-24);
}

/** For each node, the items that have it at one end. */
export function byNode<T extends Pair>(size: number, items: readonly T[]): T[][] {
  const lists = Array.from({ length: size }, (): T[] => []);
  for (const item of items) for (const node of [item.a, item.b]) lists[node].push(item);
  return lists;
}

export const otherEnd = ({ a, b }: Pair, node: number) => (a === node ? b : a);

export const heardLinks = ({ rates }: Network) => rates.filter(({ value }) => value > 0);
