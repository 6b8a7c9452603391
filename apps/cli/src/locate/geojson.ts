import type { Point } from "@shadowfield/core";
import type { Projection } from "@shadowfield/io/geo";
import { type Located, outlineOf } from "./located.js";

/**
 * A feature for each estimate, ellipse, truth and station, told apart by `role`. With a projection the coordinates are
 * longitude and latitude, as RFC 7946 asks. Without one they stay in metres, under the older `crs` member if `epsg` is known.
 */
export function fixesGeoJson(
  { fixes, stations, truthsM }: Located,
  rows: readonly object[],
  projection: Projection | undefined,
  epsg: number | undefined,
) {
  const placed = ([xM, yM, ...height]: Point) => [
    ...(projection
      ?.toDegrees(xM, yM)
      .toReversed()
      .map((degrees) => Number(degrees.toFixed(9))) ?? [xM, yM]),
    ...height,
  ];
  const feature = (geometry: object | null, properties: object) => ({
    type: "Feature",
    geometry,
    properties,
  });
  const point = (at: Point | null) => at && { type: "Point", coordinates: placed(at) };
  return {
    type: "FeatureCollection",
    formatVersion: 1,
    ...(!projection &&
      epsg && { crs: { type: "name", properties: { name: `urn:ogc:def:crs:EPSG::${epsg}` } } }),
    features: [
      ...fixes.flatMap(({ id, positionM, ellipse }, i) => {
        const name = { row: i + 1, id };
        const ring = positionM && ellipse && outlineOf(positionM, ellipse).map(placed);
        const truth = truthsM?.[i];
        return [
          feature(point(positionM), { role: "estimate", ...name, ...rows[i] }),
          ring &&
            feature(
              { type: "Polygon", coordinates: [[...ring, ring[0]]] },
              { role: "ellipse", ...name, confidence: ellipse.confidence },
            ),
          truth && feature(point(truth), { role: "truth", ...name }),
        ].filter(Boolean);
      }),
      ...(stations?.pointsM.map((at, i) =>
        feature(point(at), { role: stations.role, id: stations.ids?.[i] }),
      ) ?? []),
    ],
  };
}
