// Distances and bearings about a receiver, as pixels.
import { toRadians } from "@shadowfield/core";
import { rangeOf } from "./svg.js";

/** A place as seen from the receiver. The bearing is counter-clockwise from the x axis. */
export type Polar = readonly [radiusM: number, bearingDeg: number];

/** A square picture that holds the receiver and some places. */
export interface PolarFrame {
  readonly isLogarithmic: boolean;
  /** Round distances at which to draw circles. */
  readonly ringsM: readonly number[];
  /** The radius at which a distance is drawn. */
  pixelsOf(radiusM: number): number;
  at(place: Polar): [x: number, y: number];
}

/** Beyond this ratio of the farthest distance to the nearest, an even scale would hide the near places. */
const EVEN_RATIO = 20;
const MAX_RATIO = 1e6;
/** The part of a logarithmic radius that lies inside the nearest place. */
const HOLE = 0.12;
const PADDING = 22;

function roundDistances(nearestM: number, farthestM: number, isLogarithmic: boolean): number[] {
  if (!isLogarithmic) {
    const decade = 10 ** Math.floor(Math.log10(farthestM / 5));
    const step = decade * ([1, 2, 5].find((k) => farthestM / (k * decade) <= 5.5) ?? 10);
    return [1, 2, 3, 4, 5].map((k) => k * step).filter((radiusM) => radiusM <= 1.001 * farthestM);
  }
  const factors = farthestM / nearestM > 200 ? [1] : [1, 3];
  return Array.from({ length: 8 }, (_, k) => 10 ** (Math.floor(Math.log10(nearestM)) + k))
    .flatMap((decade) => factors.map((factor) => factor * decade))
    .filter((radiusM) => radiusM >= 0.999 * nearestM && radiusM <= 1.001 * farthestM);
}

/** Fills a square of `size` pixels, so a layout on one side of the receiver is not drawn small. */
export function polarFrame(places: readonly Polar[], size: number): PolarFrame {
  const [leastM, mostM] = rangeOf(places.map(([radiusM]) => radiusM || null));
  const farthestM = mostM || 1;
  const nearestM = Math.max(leastM || 1, farthestM / MAX_RATIO);
  const isLogarithmic = farthestM / nearestM > EVEN_RATIO;
  function reachOf(radiusM: number): number {
    if (!isLogarithmic) return radiusM / farthestM;
    if (radiusM <= nearestM) return (HOLE * radiusM) / nearestM;
    return HOLE + ((1 - HOLE) * Math.log(radiusM / nearestM)) / Math.log(farthestM / nearestM);
  }
  const unitAt = ([radiusM, bearingDeg]: Polar) => [
    reachOf(radiusM) * Math.cos(toRadians(bearingDeg)),
    reachOf(radiusM) * Math.sin(toRadians(bearingDeg)),
  ];
  const units = [[0, 0], ...places.map(unitAt)];
  const [[left, right], [bottom, top]] = [0, 1].map((k) => rangeOf(units.map((unit) => unit[k])));
  const scale = (size - 2 * PADDING) / (Math.max(right - left, top - bottom) || 1);
  return {
    isLogarithmic,
    ringsM: roundDistances(nearestM, farthestM, isLogarithmic),
    pixelsOf: (radiusM) => scale * reachOf(radiusM),
    at(place) {
      const [x, y] = unitAt(place);
      return [size / 2 + scale * (x - (left + right) / 2), size / 2 - scale * (y - (bottom + top) / 2)];
    },
  };
}
