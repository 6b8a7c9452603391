// Near a place its readings count one by one, and further off by their means over ever larger clusters. So a few
// hundred terms stand for the whole survey, where the nearest few hundred readings could all lie on one street.
import type { Point } from "@shadowfield/core";
import { boundsOf, squareBetween } from "./geometry.js";
import type { Site } from "./sites.js";

/** One site, or the mean of several. */
export interface Cluster {
  readonly point: Point;
  readonly place: Point;
  readonly columns: readonly number[];
  /** The variance of the mean of the sites' own errors. */
  readonly noise: number;
  /** The sites' root mean square distance from `point`, and the same from `place`. */
  readonly radiusM: number;
  readonly placeRadius: number;
  readonly sites: number;
  readonly bounds: readonly (readonly number[])[];
  readonly halves: readonly Cluster[];
}

/** A square, by its centre and half its side. */
export type Square = readonly [x: number, y: number, reach: number];

function merged(a: Cluster, b: Cluster, bounds: Cluster["bounds"]): Cluster {
  const share = b.sites / (a.sites + b.sites);
  const mix = (first: readonly number[], second: readonly number[]) =>
    first.map((value, k) => value + share * ((second[k] ?? 0) - value));
  const joined = (first: number, second: number, square: number) =>
    Math.sqrt((1 - share) * first ** 2 + share * second ** 2 + share * (1 - share) * square);
  return {
    point: mix(a.point, b.point),
    columns: mix(a.columns, b.columns),
    noise: (1 - share) ** 2 * a.noise + share ** 2 * b.noise,
    place: mix(a.place, b.place),
    radiusM: joined(a.radiusM, b.radiusM, squareBetween(a.point, b.point)),
    placeRadius: joined(a.placeRadius, b.placeRadius, squareBetween(a.place, b.place)),
    sites: a.sites + b.sites,
    bounds,
    halves: [a, b],
  };
}

const NONE: readonly never[] = [];

export function clusterTree(sites: readonly Site[], noiseOf: (site: Site) => number): Cluster {
  const [first] = sites;
  if (sites.length === 1)
    return {
      point: first.point,
      columns: first.columns,
      noise: noiseOf(first),
      place: first.place,
      radiusM: 0,
      placeRadius: 0,
      sites: 1,
      bounds: NONE,
      halves: NONE,
    };
  const bounds = boundsOf(sites.map(({ point }) => point));
  const spans = bounds.map(([low, high]) => high - low);
  const axis = spans.indexOf(Math.max(...spans));
  const isLow = (site: Site, k: number) =>
    spans[axis] > 0 ? (site.point[axis] ?? 0) - bounds[axis][0] < spans[axis] / 2 : k % 2 === 0;
  return merged(
    clusterTree(sites.filter(isLow), noiseOf),
    clusterTree(
      sites.filter((site, k) => !isLow(site, k)),
      noiseOf,
    ),
    bounds,
  );
}

function gapTo({ point, bounds }: Cluster, [x, y, reach]: Square): number {
  const along = (center: number, axis: number) =>
    Math.max(
      0,
      (bounds[axis]?.[0] ?? point[axis]) - center - reach,
      center - reach - (bounds[axis]?.[1] ?? point[axis]),
    );
  return Math.sqrt(along(x, 0) ** 2 + along(y, 1) ** 2);
}

/** The number of sites in the square, counted no further than `most`. */
export function countIn(cluster: Cluster, square: Square, most: number): number {
  if (gapTo(cluster, square) > 0) return 0;
  if (
    cluster.sites === 1 ||
    [0, 1].every((axis) => cluster.bounds[axis].every((end) => Math.abs(end - square[axis]) <= square[2]))
  )
    return cluster.sites;
  const first = countIn(cluster.halves[0], square, most);
  return first > most ? first : first + countIn(cluster.halves[1], square, most - first);
}

/** At most `count` clusters that hold every site. The one that looks widest from the square is split first. */
export function clustersAround(root: Cluster, square: Square, count: number, scaleM: number): Cluster[] {
  const urgencyOf = (cluster: Cluster) => {
    const gapM = gapTo(cluster, square);
    return cluster.sites === 1 ? -1 : cluster.radiusM / (gapM + 0.1 * square[2]) / (1 + gapM / (3 * scaleM));
  };
  const [clusters, urgencies] = [[root], [urgencyOf(root)]];
  while (clusters.length < Math.min(count, root.sites)) {
    let widest = 0;
    for (let k = 1; k < urgencies.length; k++) if (urgencies[k] > urgencies[widest]) widest = k;
    const [first, second] = clusters[widest].halves;
    [clusters[widest], urgencies[widest]] = [first, urgencyOf(first)];
    clusters.push(second);
    urgencies.push(urgencyOf(second));
  }
  return clusters;
}
