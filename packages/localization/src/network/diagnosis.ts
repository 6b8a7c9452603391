// What the geometry of a solved network says of each node, whichever method solved it.
import { sampleMean } from "@shadowfield/numerics";
import type { Flag } from "../api.js";
import { distanceBetween, mirrorOf } from "../geometry.js";
import { componentsOf } from "../graphs/paths.js";
import type { Pair } from "../link-covariance.js";
import { byNode, type Coordinates, lengthOf, type Network, otherEnd, positionOf } from "./network.js";

type Conditions = Partial<Record<Flag, boolean>>;

/** Points within this share of their extent of a line are on it. */
const FLAT = 1e-3;
/** Ranges of an unknown spread disagree once their rms error is this share of their mean. */
const RANGE_ERROR_SHARE = 0.15;

/** A node, or a group of nodes, that hangs on too few others can turn about them or be mirrored in them. */
export function hinges(
  network: Network,
  coordinates: Coordinates,
  links: readonly Pair[],
  bearings: readonly Pair[],
): Conditions[] {
  const { size, unknown, dimensions } = network;
  const [own, sighted] = [byNode(size, links), byNode(size, bearings)];
  const conditions = Array.from({ length: unknown }, (): Conditions => ({}));
  const parts = componentsOf(
    unknown,
    links.filter(({ a, b }) => a < unknown && b < unknown),
  );
  for (const group of [...parts.filter(({ length }) => length > 1), ...conditions.map((_, node) => [node])]) {
    if (group.some((node) => sighted[node].length > 0)) continue;
    const ends = new Set(group.flatMap((node) => own[node].map((link) => otherEnd(link, node))));
    for (const node of group) ends.delete(node);
    if (ends.size === 0) continue;
    const { spreadsM, reflect } = mirrorOf([...ends].map((end) => positionOf(network, coordinates, end)));
    const flatAxes = spreadsM.filter((spreadM) => spreadM <= FLAT * spreadsM[dimensions - 1]).length;
    for (const node of flatAxes > 0 ? group : []) {
      const here = positionOf(network, coordinates, node);
      if (flatAxes > 1) conditions[node]["singular-geometry"] = true;
      else if (distanceBetween(here, reflect(here)) > FLAT * spreadsM[dimensions - 1])
        conditions[node]["mirror-ambiguity"] = true;
    }
  }
  return conditions;
}

/** For each node, whether its ranges miss it by more than they should, as circles that do not meet do. */
export function rangesDisagree(
  { size, unknown, ranges, options }: Network,
  coordinates: Coordinates,
  outliers: ReadonlySet<number>,
): boolean[] {
  return byNode(
    size,
    ranges.filter(({ reading }) => !outliers.has(reading)),
  )
    .slice(0, unknown)
    .map((own) => {
      if (own.length === 0) return false;
      const rmsM = Math.sqrt(
        sampleMean(own.map(({ a, b, value }) => (lengthOf(coordinates, a, b) - value) ** 2)),
      );
      const { rangeSigmaM } = options;
      if (rangeSigmaM !== null) return rmsM > rangeSigmaM * (1 + 3 / Math.sqrt(own.length));
      return rmsM > RANGE_ERROR_SHARE * sampleMean(own.map(({ value }) => Math.abs(value)));
    });
}
