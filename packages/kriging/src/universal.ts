import type { Point } from "@shadowfield/core";
import { cached, type Watchers } from "@shadowfield/core/parts";
import { dot, groupedBy } from "@shadowfield/numerics/parts";
import { type Cluster, clustersAround, clusterTree, countIn, type Square } from "./cluster-tree.js";
import type { ModelCovariance } from "./covariance.js";
import { KrigingSystem } from "./exact.js";
import { squareBetween } from "./geometry.js";
import { regress, residualOf } from "./regression.js";
import { lookUp, slotOf } from "./shape-table.js";
import { noiseOf, type Site, type Sites } from "./sites.js";
import { cliquesOf } from "./vecchia/cliques.js";
import { whitener } from "./vecchia/whitening.js";

/** A predicted level less the trend's known part. The variance is that of a new reading. */
export interface Kriged {
  readonly mean: number;
  readonly trend: number;
  readonly variance: number;
}

/** Up to this many sites of a transmitter are kriged exactly. */
const EXACT_SITES = 600;
/** Otherwise the plane is cut into squares, each with at most `NEAR_SITES` in twice its side, and one factor serves a square. */
const [CLUSTERS, NEAR_SITES] = [240, 110];
/** Keeps a smooth model without a nugget regular, against the table's error. */
const JITTER = 1e-5;

/** Universal kriging. `priors` are precisions that pull the slopes toward 0. */
export function krigeSites(
  sites: Sites,
  { sill, shape, nuggetVariance, scaleM }: ModelCovariance,
  hasOffsets: boolean,
  priors?: readonly number[],
) {
  const noise = noiseOf(sites, nuggetVariance + 1e-12);
  const regular = (site: Site) => Math.max(noise(site), JITTER * sill);
  const cliques =
    sill > 0 ? cliquesOf(sites.all, "answer") : sites.all.map((site) => ({ sites: [site], given: 0 }));
  const regression = regress(
    whitener(cliques, sites.groupCount)({ sill, shape, noiseOf: regular }),
    hasOffsets,
    priors,
  );
  const byGroup = groupedBy(sill > 0 ? sites.all : [], ({ group }) => group);
  const trees = new Map<number, Cluster>();
  const between =
    typeof shape === "function"
      ? shape
      : (a: Point, b: Point) => lookUp(shape.values, shape.shift, slotOf(squareBetween(a, b)));
  const trendAt = (query: Site) => query.columns[query.columns.length - 1] - residualOf(regression, query);

  function squareOf(root: Cluster, [x, y]: Point, isSmall: Map<string, boolean>): Square {
    if (root.sites <= EXACT_SITES) return [0, 0, 1];
    for (let side = Math.max(1e-3, ...root.bounds.map(([low, high]) => high - low)) / 4; ; side /= 2) {
      const square: Square = [
        side * (Math.floor(x / side) + 0.5),
        side * (Math.floor(y / side) + 0.5),
        side / 2,
      ];
      if (
        side < 1e-3 ||
        cached(
          isSmall,
          square.join(),
          Infinity,
          () => countIn(root, [square[0], square[1], side], NEAR_SITES) <= NEAR_SITES,
        )
      )
        return square;
    }
  }

  function within(root: Cluster, square: Square, queries: readonly Site[]): Kriged[] {
    const clusters = clustersAround(root, square, root.sites <= EXACT_SITES ? EXACT_SITES : CLUSTERS, scaleM);
    // A cluster's mean is taken for the value at its centre, and the difference for noise.
    const ownVariance = ({ noise, placeRadius }: Cluster) =>
      sill + noise + (placeRadius > 0 ? 0.5 * sill * (1 - between([0, 0], [placeRadius, 0])) : 0);
    const system = new KrigingSystem(clusters.length, (i, j) =>
      i === j ? ownVariance(clusters[i]) : sill * between(clusters[i].place, clusters[j].place),
    );
    const { group, columns } = queries[0];
    const [residuals, ...features] = system.whitened([
      (i) => residualOf(regression, { columns: clusters[i].columns, group }),
      ...columns.slice(0, -1).map((_, k) => (i: number) => clusters[i].columns[k]),
    ]);
    return system.explain(
      queries,
      ({ place }, i) => sill * between(place, clusters[i].place),
      (weights, query) => {
        const trend = trendAt(query);
        const ofTrend = regression.varianceOf(
          group,
          features.map((feature, a) => query.columns[a] - dot(feature, weights)),
        );
        return {
          mean: trend + dot(weights, residuals),
          trend,
          variance: Math.max(0, sill - dot(weights, weights)) + ofTrend + nuggetVariance,
        };
      },
    );
  }

  /** A query's last column is ignored. Each result depends on its own query alone. */
  function at(queries: readonly Site[], { onProgress, signal }: Watchers = {}): Kriged[] {
    const found = new Array<Kriged>(queries.length);
    let done = 0;
    for (const [group, indices] of groupedBy(queries.keys(), (i) => queries[i].group)) {
      const own = byGroup.get(group);
      if (!own) {
        for (const i of indices)
          found[i] = {
            mean: trendAt(queries[i]),
            trend: trendAt(queries[i]),
            variance: sill + nuggetVariance + regression.varianceOf(group, queries[i].columns),
          };
        continue;
      }
      const [root, isSmall] = [
        cached(trees, group, Infinity, () => clusterTree(own, regular)),
        new Map<string, boolean>(),
      ];
      for (const near of groupedBy(indices, (i) =>
        squareOf(root, queries[i].point, isSmall).join(),
      ).values()) {
        onProgress?.({ stage: "points", done, total: queries.length });
        signal?.throwIfAborted();
        within(
          root,
          squareOf(root, queries[near[0]].point, isSmall),
          near.map((i) => queries[i]),
        ).forEach((value, k) => (found[near[k]] = value));
        done += near.length;
      }
    }
    return found;
  }
  return { regression, at };
}
