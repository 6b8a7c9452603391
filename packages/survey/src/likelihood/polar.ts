// Outdoors, shadows grow with the distance from the transmitter: correlation follows the angle and the ratio of
// distances, as Szyszkowicz et al. (2010) have it, more closely than it follows metres.
import type { Point } from "@shadowfield/core";
import type { Site } from "@shadowfield/kriging/parts";
import { distanceBetween, localTo, type Rows } from "../rows.js";

/** A shadow is this much longer along the path than across it. Fits to POWDER's receivers mostly give 1 to 2. */
const ELONGATION = 1.6;

/** Returns a function that places a site on a cylinder of direction and log distance; `null` if a transmitter has no position. */
export function polarPlacing(
  { transmitters, originM }: Rows,
  minDistanceM: number,
): ((site: Site) => Site) | null {
  const centers = transmitters.flatMap(({ positionM }): Point[] =>
    positionM ? [localTo(originM, positionM)] : [],
  );
  if (centers.length < transmitters.length) return null;
  return (site) => {
    const center = centers[site.group];
    const distanceM = Math.max(minDistanceM, distanceBetween(site.point, center));
    return {
      ...site,
      place: [
        (site.point[0] - center[0]) / distanceM,
        (site.point[1] - center[1]) / distanceM,
        Math.log(distanceM) / ELONGATION,
      ],
    };
  };
}

export type Placing = ReturnType<typeof polarPlacing>;
