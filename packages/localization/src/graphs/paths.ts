import { groupedBy } from "@shadowfield/numerics/parts";
import FlatQueue from "flatqueue";
import type { Pair } from "../link-covariance.js";

/** A link with a length, which may be 0. */
export interface Edge extends Pair {
  readonly length: number;
}

/** The sets of nodes that the links join, each in rising order. */
export function componentsOf(size: number, links: Iterable<Pair>): number[][] {
  const parents = new Int32Array(size).map((_, node) => node);
  function rootOf(node: number): number {
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  }
  for (const { a, b } of links) parents[rootOf(a)] = rootOf(b);
  return [...groupedBy(parents.keys(), rootOf).values()];
}

/** Returns the lengths of the shortest paths from any node, by Dijkstra's method; `Infinity` where there is none. */
export function shortestPaths(size: number, edges: readonly Edge[]): (source: number) => Float64Array {
  const lists = Array.from({ length: size }, (): Edge[] => []);
  for (const edge of edges) for (const node of [edge.a, edge.b]) lists[node].push(edge);
  return (source) => {
    const lengths = new Float64Array(size).fill(Infinity);
    const queue = new FlatQueue<number>();
    const isDone = new Uint8Array(size);
    queue.push(source, (lengths[source] = 0));
    for (let node; (node = queue.pop()) !== undefined; isDone[node] = 1) {
      if (isDone[node]) continue;
      for (const { a, b, length } of lists[node]) {
        const next = a === node ? b : a;
        if (lengths[node] + length < lengths[next])
          queue.push(next, (lengths[next] = lengths[node] + length));
      }
    }
    return lengths;
  };
}
