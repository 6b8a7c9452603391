// The layouts that the search tries. A negative part of a model's spectrum shows on a regular pattern whose spacing
// matches it, so each pattern is scanned through its spacings, and the small ones come first.
import { dbToLinear, type Point, type Random } from "@shadowfield/core";
import type { Dependence, Dimensions } from "../api.js";
import { includes } from "../combinators/parts.js";
import { fan, polarPoint } from "../path-pair.js";
import { geometric } from "./probe.js";

/** Layouts of one size. */
export interface Batch {
  readonly size: number;
  layouts(): Point[][];
}

/** What is known about the model before the search. */
export interface Terrain {
  readonly dependence: Dependence;
  readonly dimensions: Dimensions;
  readonly scalesM: readonly number[];
  /** The model's reach along y and z, over that along x. */
  readonly stretch: readonly [number, number];
}

const range = (count: number) => [...Array(count).keys()];

/** How many spacings a pattern gets: the cost of each grows as the square of its size. */
const scansFor = (size: number) => Math.round(Math.max(3, Math.min(60, 6000 / size)));

const square = (side: number) => range(side ** 2).map((k) => [k % side, Math.floor(k / side)]);
const hexagonal = (side: number) => square(side).map(([i, j]) => [i + (j % 2) / 2, (j * Math.sqrt(3)) / 2]);
const cubic = (side: number) => range(side).flatMap((k) => square(side).map((point) => [...point, k]));
const bodyCentered = (side: number) => cubic(side).flatMap((point) => [point, point.map((x) => x + 0.5)]);

function lattices({ dependence, dimensions, scalesM, stretch }: Terrain): Batch[] {
  const isIsotropic = includes("distance", dependence);
  const bearings = isIsotropic || dimensions === 1 ? [0] : [0, 45, 90, 135];
  const lines = (isIsotropic ? [2, 3, 4, 6, 10, 24, 100, 400] : [2, 3, 6, 24]).flatMap((count) =>
    bearings.map((bearingDeg) => range(count).map((i) => polarPoint(i, bearingDeg))),
  );
  const isStationary = includes("offset", dependence);
  const patterns = [
    ...lines,
    ...(dimensions > 1
      ? [3, 5, 8, ...(isStationary ? [13, 22] : [12])].flatMap((side) => [square(side), hexagonal(side)])
      : []),
    ...(dimensions > 1 && isStationary ? [square(31)] : []),
    ...(dimensions > 2 ? [...[3, 4, 6, 7, 10].map(cubic), ...[3, 6].map(bodyCentered)] : []),
  ];
  return patterns.map((pattern) => ({
    size: pattern.length,
    layouts() {
      const size = pattern.length;
      const [finest, coarsest] =
        size <= 24 ? [0.002, 6] : size <= 200 ? [0.05, 3] : size < 900 ? [0.15, 2] : [0.2, 0.9];
      return (size > 200 ? scalesM.slice(0, 1) : scalesM).flatMap((scaleM) =>
        geometric(finest * scaleM, coarsest * scaleM, scansFor(size)).map((stepM) =>
          pattern.map(([x, y, ...z]) => [
            (isStationary ? 1 : 7) * scaleM + x * stepM,
            y * stepM * stretch[0],
            ...z.map((height) => height * stepM * stretch[1]),
          ]),
        ),
      );
    },
  }));
}

function polarPatterns({ dependence, scalesM }: Terrain): Batch[] {
  const isScaleFree = includes("angle-ratio", dependence);
  const radii = (count: number) =>
    isScaleFree ? [100] : geometric(0.15 * Math.min(...scalesM), 20 * scalesM[0], count);
  const grid = (bearings: number, stepDeg: number, rings: number, stepDb: number, radiusM: number) =>
    range(rings).flatMap((k) => fan(bearings, stepDeg, radiusM * dbToLinear(k * stepDb)));
  const fans = [2, 3, 4, 5, 6, 8, 12, 24, 60].map((size) => ({
    size,
    layouts: () =>
      radii(size > 12 ? 3 : 6).flatMap((radiusM) =>
        geometric(0.03, 357 / size, isScaleFree ? 90 : 30).map((stepDeg) => fan(size, stepDeg, radiusM)),
      ),
  }));
  const rings = [...range(22).map((k) => k + 3), 37, 64, 127, 360, 719].map((size) => ({
    size,
    layouts: () => radii(Math.min(24, scansFor(size) - 4)).map((radiusM) => fan(size, 360 / size, radiusM)),
  }));
  if (dependence === "angle") return [...fans, ...rings];
  const rays = [2, 3, 5, 8, 16, 60].map((size) => ({
    size,
    layouts: () =>
      radii(3).flatMap((radiusM) =>
        geometric(0.003, Math.min(40, 300 / size), 50).map((stepDb) => grid(1, 0, size, stepDb, radiusM)),
      ),
  }));
  const sectors = [
    [3, 3],
    [6, 6],
    [24, 4],
    [12, 12],
    [48, 8],
  ].map(([bearings, count]) => ({
    size: bearings * count,
    layouts() {
      const steps = Math.ceil(Math.sqrt(scansFor(bearings * count) * (isScaleFree ? 2 : 0.4)));
      return radii(3).flatMap((radiusM) =>
        geometric(bearings > 12 ? 3 : 1, 360 / bearings, steps).flatMap((stepDeg) =>
          geometric(0.15, 8, steps).map((stepDb) => grid(bearings, stepDeg, count, stepDb, radiusM)),
        ),
      );
    },
  }));
  return [...fans, ...rings, ...rays, ...sectors];
}

/** For a model with no symmetry, which no pattern is matched to. */
function clouds({ dimensions, scalesM }: Terrain, random: Random): Batch[] {
  return [8, 20, 60, 200].map((size) => ({
    size,
    layouts: () =>
      range(scansFor(size)).map((k) => {
        const spreadM = scalesM[k % scalesM.length] * 200 ** (random.uniform() - 0.6);
        const [x, y] = polarPoint(spreadM * 100 ** (random.uniform() - 0.4), 360 * random.uniform());
        const offset = () => spreadM * random.normal();
        return range(size).map(() =>
          dimensions === 1
            ? [x + offset(), 0]
            : [x + offset(), y + offset(), ...(dimensions > 2 ? [offset()] : [])],
        );
      }),
  }));
}

export function batchesFor(terrain: Terrain, random: Random): Batch[] {
  const { dependence } = terrain;
  return [
    ...(includes("offset", dependence) ? [] : polarPatterns(terrain)),
    ...(dependence === "angle" || dependence === "angle-ratio" ? [] : lattices(terrain)),
    ...clouds(terrain, random),
  ].sort((a, b) => a.size - b.size);
}
