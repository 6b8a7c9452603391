// Agrawal (2012), chapter 5: two nodes are near if they hear the same others.
import { choiceField, InputError, listField, numberField, withDefault } from "@shadowfield/core";
import { fieldError, objectField, requireNumber } from "@shadowfield/core/parts";
import { distanceBetween } from "../geometry.js";
import { type Edge, shortestPaths } from "./paths.js";
import { scaledMap } from "./scaling.js";

/** Packet reception rates among nodes numbered from 0. */
export interface NetworkDistanceOptions {
  /** `rates[a][k]` is the share of the packets from `k` that `a` received. The diagonal is ignored. */
  readonly rates: readonly (readonly number[])[];
  /** Nodes are neighbours above this rate: the thesis's τ. Default 0.2. */
  readonly neighbourRate?: number;
  /** A pair is one hop apart if the mean of its two rates is above this: the thesis's γ. Default 0.1. */
  readonly linkRate?: number;
  /** Whether a neighbour counts by its `"rate"`, the default, or as 1 for `"connectivity"`. */
  readonly weighting?: "rate" | "connectivity";
}

/**
 * What to take a range from. All but the first are the thesis's baselines (section 5.6).
 * - `dissimilarity`: a line through {@link NetworkDistance.dissimilarity}.
 * - `hops`: the number of hops times one length.
 * - `neighbour-map`: the distance in a map of the two nodes' neighbours without their own link, times one length.
 */
export type RangeMeasure = "dissimilarity" | "hops" | "neighbour-map";

/** A range as a line through some measure. */
export interface RangeFit {
  /** Metres for each unit of the measure. */
  readonly slopeM: number;
  /** The range where the measure is 0. */
  readonly interceptM: number;
  /** The mean squared error on the pairs that were fitted. */
  readonly mseM2: number;
  /** The range between two nodes, or `null` where the measure has no value. */
  rangeM(a: number, b: number): number | null;
}

/** Distances between nodes from who hears whom. */
export interface NetworkDistance {
  /** Equation 5.1: what only one of the two hears, less what both hear. It can be negative. */
  dissimilarity(a: number, b: number): number;
  /** Equation 5.15: the share of their neighbours that they have in common. */
  neighbourRatio(a: number, b: number): number;
  /** The pairs that are exactly one hop, or exactly two hops, apart. */
  pairs(hops: 1 | 2): [a: number, b: number][];
  /** Fits ranges to pairs of known length (equation 5.5). Fit one-hop and two-hop pairs apart. */
  fit(
    known: readonly { readonly a: number; readonly b: number; readonly lengthM: number }[],
    measure?: RangeMeasure,
  ): RangeFit;
}

/** For each node, the rates at which it hears others. */
export type ReceptionRates = readonly ReadonlyMap<number, number>[];

export function distanceAmong(
  received: ReceptionRates,
  { neighbourRate, linkRate, weighting }: Required<Omit<NetworkDistanceOptions, "rates">>,
) {
  const weights = received.map(
    (heard) =>
      new Map(
        [...heard]
          .filter(([, rate]) => rate > neighbourRate)
          .map(([k, rate]) => [k, weighting === "rate" ? rate : 1]),
      ),
  );
  const linked = received.map(() => new Set<number>());
  received.forEach((heard, a) =>
    heard.forEach((rate, b) => {
      if ((rate + (received[b].get(a) ?? 0)) / 2 <= linkRate) return;
      linked[a].add(b);
      linked[b].add(a);
    }),
  );
  /** The two weights of each node that either hears, the two themselves aside. */
  const around = (a: number, b: number) =>
    [...new Set([...weights[a].keys(), ...weights[b].keys()])]
      .filter((k) => k !== a && k !== b)
      .map((k) => [weights[a].get(k) ?? 0, weights[b].get(k) ?? 0]);
  const reached = (a: number, hops: number) =>
    hops === 1
      ? [...linked[a]]
      : [...new Set([...linked[a]].flatMap((k) => [...linked[k]]))].filter((b) => !linked[a].has(b));
  return {
    linked,
    dissimilarity: (a: number, b: number) =>
      around(a, b).reduce((sum, [f, g]) => sum + (f > 0 && g > 0 ? -f * g : f + g), 0),
    neighbourRatio(a: number, b: number): number {
      const all = around(a, b);
      return all.length === 0 ? 0 : all.filter(([f, g]) => f > 0 && g > 0).length / all.length;
    },
    pairs: (hops: number) =>
      linked.flatMap((_, a) =>
        reached(a, hops)
          .filter((b) => b > a)
          .sort((p, q) => p - q)
          .map((b): [number, number] => [a, b]),
      ),
  };
}

function unitEdges(linked: readonly ReadonlySet<number>[], members: readonly number[]): Edge[] {
  const places = new Map(members.map((node, place) => [node, place]));
  return members.flatMap((node, a) =>
    [...linked[node]].map((other) => ({ a, b: places.get(other) ?? -1, length: 1 })).filter(({ b }) => b > a),
  );
}

function neighbourMapDistance(linked: readonly ReadonlySet<number>[], a: number, b: number): number {
  const members = [...new Set([a, b, ...linked[a], ...linked[b]])];
  const pathsFrom = shortestPaths(
    members.length,
    unitEdges(linked, members).filter((edge) => edge.a + edge.b > 1),
  );
  const rows = members.map((_, k) => pathsFrom(k));
  if (rows[0].includes(Infinity)) return Infinity;
  const [first, second] = scaledMap(rows, [...members.keys()], 2);
  return distanceBetween(first, second);
}

const rate = numberField({ min: 0, max: 1, remedy: "It is a share, not a count or a percentage." });

/**
 * Ranges from packet reception rates that use no reading between the two nodes themselves, so that link's own
 * shadowing cannot spoil them. Source: Agrawal (2012), chapter 5.
 * @example
 * networkDistance({ rates: [[0, 1, 0.9, 0], [1, 0, 0.5, 0.8], [1, 1, 0, 1], [0, 1, 1, 0]] }).dissimilarity(0, 1); // 0.35
 */
export function networkDistance(options: NetworkDistanceOptions): NetworkDistance {
  const { rates, ...rules } = objectField<NetworkDistanceOptions>({
    rates: listField(listField(rate), { min: 2 }),
    neighbourRate: withDefault(rate, 0.2),
    linkRate: withDefault(rate, 0.1),
    weighting: withDefault(choiceField(["rate", "connectivity"]), "rate"),
  }).read(options, "");
  if (rates.some(({ length }) => length !== rates.length))
    throw fieldError("rates", "must be square, with a row and a column for each node.");
  const { linked, pairs, ...among } = distanceAmong(
    rates.map((row, a) => new Map([...row.entries()].filter(([k]) => k !== a))),
    rules,
  );
  const node = numberField({ integer: true, min: 0, below: rates.length });
  const checked = (measure: (a: number, b: number) => number) => (a: number, b: number) =>
    measure(node.read(a, "a"), node.read(b, "b"));
  const hopsFrom = shortestPaths(rates.length, unitEdges(linked, [...rates.keys()]));
  const measures = {
    dissimilarity: checked(among.dissimilarity),
    hops: checked((a, b) => hopsFrom(a)[b]),
    "neighbour-map": checked((a, b) => (a === b ? 0 : neighbourMapDistance(linked, a, b))),
  };
  return {
    dissimilarity: measures.dissimilarity,
    neighbourRatio: checked(among.neighbourRatio),
    pairs: (hops) => pairs(requireNumber("hops", hops, { integer: true, min: 1, max: 2 })),
    fit(known, name = "dissimilarity") {
      const measure = measures[choiceField(Object.keys(measures) as RangeMeasure[]).read(name, "measure")];
      const points = listField(objectField({ a: node, b: node, lengthM: numberField({ min: 0 }) }), {
        min: 1,
      })
        .read(known, "known")
        .map(({ a, b, lengthM }) => ({ x: measure(a, b), lengthM }))
        .filter(({ x }) => Number.isFinite(x));
      const meanOf = (valueOf: (point: (typeof points)[number]) => number) =>
        points.reduce((sum, point) => sum + valueOf(point) / points.length, 0);
      const center = name === "dissimilarity" ? meanOf(({ x }) => x) : 0;
      const spread = meanOf(({ x }) => (x - center) ** 2);
      if (!(spread > 1e-18))
        throw new InputError(
          `The known pairs do not differ in their ${name}, so no line fits them. Give more.`,
        );
      const slopeM = meanOf(({ x, lengthM }) => (x - center) * lengthM) / spread;
      const interceptM = name === "dissimilarity" ? meanOf(({ lengthM }) => lengthM) - slopeM * center : 0;
      return {
        slopeM,
        interceptM,
        mseM2: meanOf(({ x, lengthM }) => (interceptM + slopeM * x - lengthM) ** 2),
        rangeM(a, b) {
          const x = measure(a, b);
          return Number.isFinite(x) ? interceptM + slopeM * x : null;
        },
      };
    },
  };
}

/**
 * Where nodes hear all within `reachM` and none beyond: the share of one's disc that the other's covers, and their
 * mean dissimilarity by connectivity. Source: Agrawal (2012), equation 5.7.
 * @example
 * discDissimilarity({ distanceM: 10, reachM: 10, densityPerM2: 0.05 }); // { overlap: 0.391, mean: 12.99 }
 */
export function discDissimilarity(options: {
  /** Between the two nodes. */
  readonly distanceM: number;
  /** The radius of each disc. */
  readonly reachM: number;
  /** Of the other nodes. */
  readonly densityPerM2: number;
}): { readonly overlap: number; readonly mean: number } {
  const { distanceM, reachM, densityPerM2 } = objectField({
    distanceM: numberField({ min: 0 }),
    reachM: numberField({ above: 0 }),
    densityPerM2: numberField({ min: 0 }),
  }).read(options, "");
  const half = Math.min(1, distanceM / (2 * reachM));
  const overlap = (2 * (Math.acos(half) - half * Math.sqrt(1 - half * half))) / Math.PI;
  return { overlap, mean: densityPerM2 * Math.PI * reachM ** 2 * (2 - 3 * overlap) };
}
