// Positions straight from the graph, with no search over all of them: Patwari et al. (2005), section IV.
import type { Point } from "@shadowfield/core";
import { sampleMean } from "@shadowfield/numerics";
import { groupedBy } from "@shadowfield/numerics/parts";
import { powerLaw } from "../channel.js";
import { centroidOf, distanceBetween, mirrorOf } from "../geometry.js";
import { componentsOf, type Edge, shortestPaths } from "../graphs/paths.js";
import { scaledMap, similarityOnto } from "../graphs/scaling.js";
import { coordinatesOf, type Network, pairKey, positionOf } from "./network.js";
import { settle } from "./single-node.js";
import type { Term } from "./terms.js";

/** A node that the method cannot place has `null`. */
export type Placement = readonly (Point | null)[];

const MAX_ANCHORS_USED = 8;

/** One edge for each pair, of the mean length. */
export const merged = (edges: readonly Edge[]): Edge[] =>
  [...groupedBy(edges, pairKey).values()].map((same) => ({
    a: same[0].a,
    b: same[0].b,
    length: sampleMean(same.map(({ length }) => length)),
  }));

export interface ScalingRules {
  /** Keeps a measured length even where a path is shorter. */
  readonly keepsEdges: boolean;
  /** A larger part of the graph is scaled from this many of its nodes. */
  readonly landmarks: number;
}

/** Scales each part of the graph, and fits it to its anchors. The anchors come back as mapped. */
export function scaledPlacement(
  { size, unknown, dimensions, anchorsM }: Network,
  edges: readonly Edge[],
  rules: ScalingRules,
): Placement {
  const placed = new Array<Point | null>(size).fill(null);
  const pathsFrom = shortestPaths(size, edges);
  const measured = new Map(rules.keepsEdges ? edges.map((edge) => [pairKey(edge), edge.length]) : []);
  for (const part of componentsOf(size, edges)) {
    const anchors = [...part.keys()].filter((k) => part[k] >= unknown);
    if (anchors.length === 0 || anchors.length === part.length) continue;
    const [landmarks, rows]: [number[], Float64Array[]] = [[], []];
    const gaps = new Float64Array(part.length).fill(Infinity);
    while (landmarks.length < Math.min(part.length, rules.landmarks)) {
      const next = gaps.reduce((far, gap, k) => (gap > gaps[far] ? k : far), 0);
      const paths = pathsFrom(part[next]);
      landmarks.push(next);
      rows.push(Float64Array.from(part, (b) => measured.get(pairKey({ a: part[next], b })) ?? paths[b]));
      part.forEach((node, k) => (gaps[k] = k === next ? -1 : Math.min(gaps[k], paths[node])));
    }
    const map = scaledMap(rows, landmarks, dimensions);
    const onto = similarityOnto(
      anchors.map((k) => map[k]),
      anchors.map((k) => anchorsM[part[k] - unknown]),
    );
    part.forEach((node, k) => (placed[node] = onto(map[k])));
  }
  return placed;
}

/** The mean of the anchors that each node has an edge to. */
export function centroidPlacement({ unknown, anchorsM }: Network, edges: readonly Edge[]): Placement {
  const heard = groupedBy(
    edges.filter(({ a, b }) => Math.max(a, b) >= unknown),
    ({ a, b }) => Math.min(a, b),
  );
  return Array.from({ length: unknown }, (_, node) => {
    const own = heard.get(node);
    return own ? centroidOf(own.map(({ a, b }) => anchorsM[Math.max(a, b) - unknown])) : null;
  });
}

/**
 * Fits each node to its shortest paths to the nearest anchors.
 * @param isScaled - Stretches all paths so that those between anchors are right on average, as hop counts need.
 */
export function multilaterated(network: Network, edges: readonly Edge[], isScaled: boolean): Placement {
  const { size, unknown, anchorsM } = network;
  const pathsFrom = shortestPaths(size, edges);
  const paths = anchorsM.map((_, k) => pathsFrom(unknown + k));
  let [metres, units] = [0, 0];
  paths.forEach((from, i) =>
    anchorsM.slice(0, i).forEach((other, j) => {
      if (!isScaled || from[unknown + j] === Infinity) return;
      metres += distanceBetween(anchorsM[i], other);
      units += from[unknown + j];
    }),
  );
  const stretch = metres > 0 && units > 0 ? metres / units : 1;
  const coordinates = coordinatesOf(network, new Array(unknown).fill([]));
  const state = { coordinates, loss: powerLaw(1), slope: 1, powerDbm: 0 };
  return Array.from({ length: unknown }, (_, node) => {
    const terms = paths
      .map((from, k): Term => ({
        kind: "range",
        a: node,
        b: unknown + k,
        value: stretch * from[node],
        weight: 1,
      }))
      .filter(({ value }) => value < Infinity)
      .sort((p, q) => p.value - q.value)
      .slice(0, MAX_ANCHORS_USED);
    if (terms.length === 0) return null;
    // From each side of the anchors, since one of the two minima is their mirror image of the other.
    const ends = terms.map(({ b }) => anchorsM[b - unknown]);
    const { normal } = mirrorOf(ends);
    const [best] = [0.7, -0.7]
      .map((side) => {
        coordinates.set(
          ends[0].map((value, k) => value + side * terms[0].value * normal[k]),
          3 * node,
        );
        return {
          cost: settle(network, node, terms, state, 20),
          positionM: positionOf(network, coordinates, node),
        };
      })
      .sort((p, q) => p.cost - q.cost);
    return best.positionM;
  });
}
