import { toRadians } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { lastAtMost } from "@shadowfield/numerics/parts";
import { annulus } from "../layouts/annulus.js";
import type { Layout } from "../layouts/api.js";
import { centersOf, clustered } from "../layouts/clustered.js";
import { gaussianCluster, type ScatterOptions, shareCut } from "../layouts/gaussian-cluster.js";
import { polygon } from "../layouts/polygon.js";
import { rectangle } from "../layouts/rectangle.js";
import { regionOf } from "../layouts/regions.js";
import { CHUNK, type Kernel, type LaneStreams, VECTOR_BYTES } from "./kernel.js";

/** Draws the positions of four trials, a chunk at a time, into its buffers. Bearings are in turns from `fromDeg`, which is 0 for an annulus. */
export interface PlacementStage extends Readonly<Record<"xs" | "ys" | "squareRadii" | "turns", number>> {
  start(firstLayout: number): void;
  next(count: number): void;
}

/** Writes `count` points to the buffers at `xs` and `ys`. */
type Place = (xs: number, ys: number, count: number) => void;

const GUIDE_ENTRIES = 4096;
const TRIANGLE_BYTES = 64;

/** In single precision, a scatter cut this close to its centre could not be told from a ring. */
const isResolved = (scatter: ScatterOptions) => scatter.radiusM > 0.02 * scatter.sdM;

/** True for the built-in random layouts. */
export function kernelCanPlace(layout: Layout): boolean {
  if (isModelOf(layout, clustered)) return isResolved(layout) && kernelCanPlace(centersOf(layout));
  return isModelOf(layout, gaussianCluster) ? isResolved(layout) : regionOf(layout) !== undefined;
}

export function placementStage(
  kernel: Kernel,
  layout: Layout,
  streams: LaneStreams,
  {
    fromDeg,
    needsCartesian,
    needsBearings,
  }: { fromDeg: number; needsCartesian: boolean; needsBearings: boolean },
): PlacementStage {
  const { stages } = kernel;
  const words = kernel.vectors(2 * CHUNK);
  const [xs, ys, squareRadii, turns] = [0, 1, 2, 3].map(() => kernel.vectors(CHUNK));
  const drawWords = (count: number) => stages.fillWords(streams.state, words, 2 * count);

  function drawPolar({ minRadiusM, maxRadiusM }: ReturnType<typeof annulus>, count: number): void {
    drawWords(count);
    stages.placeInAnnulus(
      words,
      squareRadii,
      turns,
      count,
      minRadiusM ** 2,
      maxRadiusM ** 2 - minRadiusM ** 2,
    );
  }

  function placerOf(shape: Layout): Place {
    if (isModelOf(shape, annulus)) {
      return (x, y, count) => {
        drawPolar(shape, count);
        stages.toCartesian(squareRadii, turns, x, y, count);
      };
    }
    if (isModelOf(shape, rectangle)) {
      const { minXM, maxXM, minYM, maxYM } = shape;
      return excluding(shape, (x, y, count) =>
        stages.placeInRectangle(words, x, y, count, minXM, maxXM - minXM, minYM, maxYM - minYM),
      );
    }
    if (isModelOf(shape, gaussianCluster)) {
      const cut = shareCut(shape);
      return excluding(shape, (x, y, count) => {
        stages.fillVectors(x, count, shape.centerXM);
        stages.fillVectors(y, count, shape.centerYM);
        stages.scatter(words, x, y, count, shape.sdM, cut);
      });
    }
    if (!isModelOf(shape, polygon)) throw new Error(`The kernel cannot place a "${shape.kind}" layout.`);
    const rows = kernel.doubles(
      shape.triangles.flatMap(({ from, to, x, y, ax, ay, bx, by }) => [from, to, x, y, ax, ay, bx, by]),
    );
    const starts = shape.triangles.map(({ from }) => from);
    const guide = kernel.words(
      new Int32Array(GUIDE_ENTRIES).map(
        (_, i) => rows + TRIANGLE_BYTES * lastAtMost(starts, i / GUIDE_ENTRIES),
      ),
    );
    return excluding(shape, (x, y, count) => stages.placeInTriangles(words, x, y, count, guide));
  }

  /** Feeds words to `fromWords`, and replaces the points inside the exclusion zone from a reserve. */
  function excluding({ exclusionRadiusM }: { exclusionRadiusM: number }, fromWords: Place): Place {
    const place: Place = (x, y, count) => {
      drawWords(count);
      fromWords(x, y, count);
    };
    if (exclusionRadiusM === 0) return place;
    const limit = exclusionRadiusM ** 2;
    const [spareXs, spareYs] = [kernel.vectors(CHUNK), kernel.vectors(CHUNK)];
    return (x, y, count) => {
      place(x, y, count);
      const reserve = Math.min(count, 16);
      for (let i = 0, left = 0; (i = stages.nextExcluded(x, y, i, count, limit)) < count;) {
        if (left === 0) place(spareXs, spareYs, (left = reserve));
        const spare = VECTOR_BYTES * --left;
        stages.replaceExcluded(
          x + VECTOR_BYTES * i,
          y + VECTOR_BYTES * i,
          spareXs + spare,
          spareYs + spare,
          limit,
        );
      }
    };
  }

  const buffers = { xs, ys, squareRadii, turns, start: streams.start };
  const fromRad = toRadians(fromDeg);
  const toPolar = (count: number) =>
    needsBearings
      ? stages.toPolar(xs, ys, squareRadii, turns, words, count, Math.cos(fromRad), Math.sin(fromRad))
      : stages.toSquareRadii(xs, ys, squareRadii, count);

  if (isModelOf(layout, annulus) && !needsCartesian)
    return { ...buffers, next: (count) => drawPolar(layout, count) };
  if (!isModelOf(layout, clustered)) {
    const place = placerOf(layout);
    const isPolarAlready = isModelOf(layout, annulus);
    const next = (count: number) => {
      place(xs, ys, count);
      if (!isPolarAlready) toPolar(count);
    };
    return { ...buffers, next };
  }

  const { clusters, sdM } = layout;
  const cut = shareCut(layout);
  const [centerXs, centerYs] = [kernel.vectors(clusters), kernel.vectors(clusters)];
  const placeCenters = placerOf(centersOf(layout));
  return {
    ...buffers,
    start(firstLayout) {
      streams.start(firstLayout);
      for (let done = 0; done < clusters; done += CHUNK) {
        placeCenters(
          centerXs + VECTOR_BYTES * done,
          centerYs + VECTOR_BYTES * done,
          Math.min(CHUNK, clusters - done),
        );
      }
    },
    next(count) {
      drawWords(count);
      stages.pickCenters(words, xs, ys, count, centerXs, centerYs, clusters);
      stages.scatter(words, xs, ys, count, sdM, cut);
      toPolar(count);
    },
  };
}
