import type { Point } from "@shadowfield/core";
import type { Flag, Region } from "../api.js";
import type { Channel } from "../channel.js";
import { fixOf } from "../ellipse.js";
import type { EmitterFix } from "./api.js";
import type { Sensors } from "./sensors.js";

/** One emission, with only the sensors that read it, and their gains taken off. */
export interface Scene {
  readonly sensors: Sensors;
  readonly rssDbm: Float64Array;
  readonly sigmasDb: readonly number[] | null;
  readonly channel: Channel;
  readonly region: Region;
  /** False for the default region, whose rim is far less likely than its middle. */
  readonly isRegionGiven: boolean;
}

export const clampedTo = ({ minXM, maxXM, minYM, maxYM }: Region, point: Point) => [
  Math.min(maxXM, Math.max(minXM, point[0])),
  Math.min(maxYM, Math.max(minYM, point[1])),
];

export const areaOf = ({ minXM, maxXM, minYM, maxYM }: Region) => (maxXM - minXM) * (maxYM - minYM);

export function isOnEdge({ minXM, maxXM, minYM, maxYM }: Region, [xM, yM]: Point): boolean {
  const [u, v] = [(xM - minXM) / (maxXM - minXM), (yM - minYM) / (maxYM - minYM)];
  return Math.min(u, 1 - u, v, 1 - v) < 1e-4;
}

/** The indices of the `count` strongest readings. */
export const strongestOf = ({ rssDbm }: Scene, count: number) =>
  [...rssDbm.keys()].sort((a, b) => rssDbm[b] - rssDbm[a]).slice(0, count);

/** Points that close in on a sensor, where the cost changes over ever shorter distances. */
export function spiralInto([xM, yM]: Point, outerM: number, shrink: number, count: number): Point[] {
  const goldenAngle = Math.PI * (3 - Math.sqrt(5));
  return Array.from({ length: count }, (_, i) => {
    const radiusM = outerM * shrink ** ((i + 0.5) / count);
    return [xM + radiusM * Math.cos(i * goldenAngle), yM + radiusM * Math.sin(i * goldenAngle)];
  });
}

/** A fix with nothing but a position. */
export const bareFix = (positionM: Point | null, flags: readonly Flag[] = []): EmitterFix => ({
  ...fixOf(positionM, null, flags),
  alternativeM: null,
  powerDbm: null,
  exponent: null,
  sigmaDb: null,
  outliers: [],
  cost: null,
  converged: true,
});
