import { angleBetweenDeg, NEPERS_PER_DB, toDegrees } from "@shadowfield/core";
import type { PathPair } from "./api.js";

/** A path from the shared end, at the origin, in both of the coordinate systems that models use. */
export interface Path {
  readonly xM: number;
  readonly yM: number;
  /** Counter-clockwise from the x axis. */
  readonly bearingDeg: number;
  /** 10 log10 of the length in metres. */
  readonly lengthDb: number;
}

/** The path from the origin to a point. Make each once, since a matrix compares it with every other. */
export function pathTo(xM: number, yM: number): Path {
  const lengthDb = Math.log(xM * xM + yM * yM) / (2 * NEPERS_PER_DB);
  return { xM, yM, bearingDeg: toDegrees(Math.atan2(yM, xM)), lengthDb };
}

/** How two paths differ, as a correlation model needs it. */
export function comparePaths(first: Path, second: Path): PathPair {
  const dx = first.xM - second.xM;
  const dy = first.yM - second.yM;
  return {
    distanceM: Math.sqrt(dx * dx + dy * dy),
    angleDeg: angleBetweenDeg(first.bearingDeg, second.bearingDeg),
    ratioDb: first.lengthDb === second.lengthDb ? 0 : Math.abs(first.lengthDb - second.lengthDb),
  };
}
