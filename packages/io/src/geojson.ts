import type { Point } from "@shadowfield/core";
import { outlineOf, requireKeys } from "@shadowfield/core/parts";
import type { Projection } from "./geo.js";
import type { JsonObject } from "./versioned-json.js";

/** Estimated positions, and what to show beside them. */
export interface FixFeatures {
  /** Results of `@shadowfield/localization`, or any positions with their ellipses. */
  readonly fixes: readonly {
    readonly id?: string;
    readonly positionM: Point | null;
    readonly ellipse: {
      readonly semiMajorM: number;
      readonly semiMinorM: number;
      readonly angleDeg: number;
      readonly confidence: number;
    } | null;
  }[];
  /** More properties for each of those. */
  readonly properties?: readonly object[];
  /** Known places. `role` is singular, such as "anchor". */
  readonly stations?: {
    readonly role: string;
    readonly pointsM: readonly Point[];
    readonly ids?: readonly string[];
  };
  /** The true position of each fix. */
  readonly truthsM?: readonly (Point | null)[];
  /** Turns the metres into longitude and latitude. */
  readonly projection?: Projection;
  /** Without that, the projection of the metres, if it is known. */
  readonly epsg?: number;
}

/**
 * GeoJSON with a feature for each estimate, ellipse, truth and station, told apart by `role`. With a projection the
 * coordinates are longitude and latitude, as RFC 7946 asks. Without one they stay in metres, under the older `crs` member.
 * @example
 * encodeJson(fixesGeoJson({ fixes: [{ id: "tag", positionM: [3, 4], ellipse: null }] }));
 */
export function fixesGeoJson(features: FixFeatures): JsonObject {
  const {
    fixes,
    properties: rows = [],
    stations,
    truthsM,
    projection,
    epsg,
  } = requireKeys("", features, ["fixes", "properties", "stations", "truthsM", "projection", "epsg"]);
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
