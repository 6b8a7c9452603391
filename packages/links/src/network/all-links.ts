import {
  freshSeed,
  listField,
  type LongRunOptions,
  numberField,
  orNone,
  type Point,
  type Seed,
  withDefault,
} from "@shadowfield/core";
import {
  longRunFields,
  objectField,
  requireNumber,
  seedField,
  textField,
  uncheckedField,
} from "@shadowfield/core/parts";
import { routePoints } from "@shadowfield/fields";
import { MAX_CHOLESKY_SIZE } from "@shadowfield/linalg";
import type { ChannelModel } from "@shadowfield/model";
import { channelModelField, linkLossOf } from "@shadowfield/model/parts";
import type { Link, LinkModel, LinkOptions } from "../api.js";
import { linkModel, nodePairs } from "../link-model.js";
import { dimensionsOf, withLinkModel } from "../model-options.js";

/** A node that stands still, or moves in straight lines between timed points. */
export interface NodeTrack {
  /** It names the node's links, and methods such as `helmle-per-node` draw by it. */
  readonly id: string;
  /** Where it is, or where it is at each of its times. */
  readonly pointsM: readonly Point[];
  /** When it is at each point; `null` if it stands still. */
  readonly timesS?: readonly number[] | null;
}

/** Nodes, and the model of the links among them. */
export interface AllLinksOptions extends LongRunOptions {
  /** At least two. */
  readonly nodes: readonly NodeTrack[];
  /** It needs a spread and a correlation. Its path loss, if it has one, goes into `lossesDb`. */
  readonly model: ChannelModel;
  /** The link method and its options, over those of the model. */
  readonly shadowing?: Partial<Omit<LinkOptions, "seed" | "links">>;
  /** When to take moving nodes. Default: every time that any of them has. */
  readonly timesS?: readonly number[] | null;
  /** Leaves out longer links. The others keep their values. */
  readonly maxLengthM?: number;
  /** Default: a fresh one, which the result reports. */
  readonly seed?: Seed;
}

/** Every link at every time. Each list has one entry for each link, in the order of time and then of the nodes. */
export interface AllLinks extends Pick<LinkModel, "method" | "seed" | "reciprocal" | "warnings"> {
  /** The times, or `null` for nodes that stand still. */
  readonly timesS: readonly number[] | null;
  /** The index of the link's time. */
  readonly times: Int32Array;
  /** The index of the node that sends. A reciprocal method gives each pair once. */
  readonly from: Int32Array;
  /** The index of the node that receives. */
  readonly to: Int32Array;
  /** The link's length. */
  readonly distancesM: Float64Array;
  /** The shadowing, as a gain. */
  readonly shadowingDb: Float64Array;
  /** The path loss, or else 0, less the shadowing. */
  readonly lossesDb: Float64Array;
  /** The shadowing at the first `times` times: entry [time][from][to], with 0 on the diagonal and NaN for a link left out. */
  matrices(times?: number): Float64Array;
}

/** About 1 GB. */
const MAX_LINKS = 2e7;
const MAX_PAIRS_TRIED = 2e9;
const BATCH = 2000;

const optionsField = objectField({
  nodes: listField(
    objectField({
      id: textField(),
      pointsM: uncheckedField<readonly Point[]>(),
      timesS: orNone(uncheckedField<readonly number[]>()),
    }),
    { min: 2 },
  ),
  model: channelModelField,
  shadowing: withDefault(uncheckedField<Partial<LinkOptions>>(), {}),
  timesS: orNone(listField(numberField(), { min: 1 })),
  maxLengthM: orNone(numberField({ min: 0 })),
  seed: orNone(seedField),
  ...longRunFields,
});

/** @param ways - For each node, where it is at each time. */
function pairsWithin(ways: readonly (readonly Point[])[], reciprocal: boolean, maxLengthM: number) {
  const [nodes, instants] = [ways.length, ways[0].length];
  const remedy = "Use fewer nodes or times, or a greatest length.";
  requireNumber("The number of links", (instants * nodes * (nodes - 1)) / (reciprocal ? 2 : 1), {
    max: maxLengthM < Infinity ? MAX_PAIRS_TRIED : MAX_LINKS,
    remedy,
  });
  const [times, from, to, distancesM]: number[][] = [[], [], [], []];
  for (let time = 0; time < instants; time++) {
    for (const [a, b] of nodePairs(nodes, reciprocal)) {
      const [one, other] = [ways[a][time], ways[b][time]];
      const distanceM = Math.sqrt(
        (one[0] - other[0]) ** 2 + (one[1] - other[1]) ** 2 + (one[2] - other[2] || 0) ** 2,
      );
      if (distanceM > maxLengthM) continue;
      times.push(time);
      from.push(a);
      to.push(b);
      if (distancesM.push(distanceM) > MAX_LINKS)
        requireNumber("The number of links", distancesM.length, { max: MAX_LINKS, remedy });
    }
  }
  return {
    times: Int32Array.from(times),
    from: Int32Array.from(from),
    to: Int32Array.from(to),
    distancesM: Float64Array.from(distancesM),
  };
}

function matricesOf(
  { times, from, to, shadowingDb, reciprocal }: Omit<AllLinks, "matrices">,
  nodes: number,
  instants: number,
) {
  const size = requireNumber("The number of matrix entries", instants * nodes * nodes, {
    max: 1e8,
    remedy: "Take the links as a list.",
  });
  const matrices = new Float64Array(size).fill(NaN);
  for (let k = 0; k < times.length && times[k] < instants; k++) {
    matrices[(times[k] * nodes + from[k]) * nodes + to[k]] = shadowingDb[k];
    if (reciprocal) matrices[(times[k] * nodes + to[k]) * nodes + from[k]] = shadowingDb[k];
  }
  for (let k = 0; k < instants * nodes; k++) matrices[k * nodes + (k % nodes)] = 0;
  return matrices;
}

/**
 * The shadowing and the loss between every two nodes, at every time.
 * @example
 * const nodes = [{ id: "a", pointsM: [[0, 0]] }, { id: "b", pointsM: [[100, 0]] }, { id: "c", pointsM: [[90, 20]] }];
 * const model = { sigmaDb: 8, correlation: { kind: "exponential", decorrelationM: 20 } };
 * allLinks({ nodes, model, seed: 1 }).lossesDb.length; // 3
 */
export function allLinks(options: AllLinksOptions): AllLinks {
  const { nodes, model, shadowing, maxLengthM, onProgress, signal, ...given } = optionsField.read(
    options,
    "",
  );
  const ownTimesS = [...new Set(nodes.flatMap(({ timesS }) => timesS ?? []))].sort((a, b) => a - b);
  const timesS = given.timesS ?? (ownTimesS.length > 0 ? ownTimesS : null);
  const dimensions = dimensionsOf(nodes.flatMap(({ pointsM }) => pointsM));
  const ways = nodes.map(({ pointsM, timesS: own }) =>
    (timesS && own
      ? routePoints({ pointsM, timesS: own }, { timesS }).pointsM
      : (timesS ?? [0]).map(() => pointsM[0])
    ).map((point) => point.slice(0, dimensions)),
  );
  const settings = withLinkModel({ dimensions, ...shadowing, model, seed: given.seed ?? freshSeed() });
  const isFactored = settings.method === "nesh-covariance";
  const unbounded = linkModel(isFactored ? { ...settings, links: [] } : settings);
  const { method, seed, reciprocal, reliableLengthM } = unbounded;
  const pairs = pairsWithin(ways, reciprocal, maxLengthM ?? Infinity);
  const { times, from, to, distancesM } = pairs;
  const count = distancesM.length;
  const endOf = (node: number, k: number) => ({ id: nodes[node].id, positionM: ways[node][times[k]] });
  const linksFrom = (first: number, length: number) =>
    Array.from({ length }, (_, k): Link => [
      endOf(from[first + k], first + k),
      endOf(to[first + k], first + k),
    ]);
  if (isFactored)
    requireNumber("The number of links", count, {
      max: MAX_CHOLESKY_SIZE,
      remedy: "The method nesh takes any number.",
    });
  const { sample } = isFactored ? linkModel({ ...settings, links: linksFrom(0, count) }) : unbounded;
  const shadowingDb = new Float64Array(count);
  for (let first = 0; first < count; first += BATCH) {
    signal?.throwIfAborted();
    onProgress?.({ stage: "links", done: first, total: count });
    shadowingDb.set(sample(linksFrom(first, Math.min(BATCH, count - first))), first);
  }
  const pathLoss = (model.pathLoss ?? model.exponent ?? null) === null ? null : linkLossOf(model);
  const lossesDb = distancesM.map((distanceM, k) => (pathLoss?.lossDb(distanceM) ?? 0) - shadowingDb[k]);
  const warnings = [...unbounded.warnings];
  if (distancesM.some((distanceM) => distanceM > reliableLengthM))
    warnings.push(
      `Beyond ${reliableLengthM.toFixed(0)} m this shadowing is not close to Gaussian. Use more sinusoids, or the method nesh-covariance.`,
    );
  const links = { method, seed, reciprocal, timesS, ...pairs, shadowingDb, lossesDb, warnings };
  return { ...links, matrices: (instants = ways[0].length) => matricesOf(links, nodes.length, instants) };
}
