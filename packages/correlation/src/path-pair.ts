import { angleBetweenDeg, NEPERS_PER_DB, type Point, toDegrees, toRadians } from "@shadowfield/core";
import type { Path, PathPair } from "./api.js";

/** The path from the origin to a point. Make each once, since a matrix compares it with every other. */
export function pathTo(xM: number, yM: number, zM = 0): Path {
  const square = xM * xM + yM * yM;
  const lengthDb = Math.log(square) / (2 * NEPERS_PER_DB);
  return { xM, yM, zM, lengthM: Math.sqrt(square), lengthDb, bearingDeg: toDegrees(Math.atan2(yM, xM)) };
}

/** How two paths differ, as a correlation model needs it. */
export function comparePaths(first: Path, second: Path): PathPair {
  const dx = first.xM - second.xM;
  const dy = first.yM - second.yM;
  const dz = first.zM - second.zM;
  return {
    distanceM: Math.sqrt(dx * dx + dy * dy + dz * dz),
    angleDeg: angleBetweenDeg(first.bearingDeg, second.bearingDeg),
    ratioDb: first.lengthDb === second.lengthDb ? 0 : Math.abs(first.lengthDb - second.lengthDb),
    first,
    second,
  };
}

export const pathOf = (point: Point) => pathTo(point[0], point[1], point[2]);

export const pairOf = (first: Point, second: Point) => comparePaths(pathOf(first), pathOf(second));

export const polarPoint = (lengthM: number, bearingDeg: number): Point => [
  lengthM * Math.cos(toRadians(bearingDeg)),
  lengthM * Math.sin(toRadians(bearingDeg)),
];

/** Two paths of these lengths, `angleDeg` apart. */
export const polarPair = (firstM: number, secondM: number, angleDeg: number) =>
  comparePaths(pathTo(firstM, 0), pathOf(polarPoint(secondM, angleDeg)));

/** Points `stepDeg` apart on a circle about the origin. */
export const fan = (count: number, stepDeg: number, radiusM = 100): Point[] =>
  Array.from({ length: count }, (_, i) => polarPoint(radiusM, i * stepDeg));
