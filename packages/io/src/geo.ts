// A separate entry point, so that only those who have latitudes load proj4.
import { InputError } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import proj4 from "proj4";

/** A zone of the Universal Transverse Mercator projection on WGS 84. */
export interface Projection {
  /** From 32601 to 32660 in the north, and from 32701 to 32760 in the south. */
  readonly epsg: number;
  /** Easting and northing. */
  toMetres(latitudeDeg: number, longitudeDeg: number): [xM: number, yM: number];
  /** The inverse of `toMetres`. */
  toDegrees(xM: number, yM: number): [latitudeDeg: number, longitudeDeg: number];
}

/** This far from a zone's central meridian, distances are 1 % too long. */
const MAX_OFFSET_M = 900e3;

/** The EPSG code of the zone that holds a place. */
export function utmZoneAt(latitudeDeg: number, longitudeDeg: number): number {
  return (latitudeDeg < 0 ? 32701 : 32601) + (Math.floor((longitudeDeg + 540) / 6) % 60);
}

/** The projection of a UTM zone. It refuses a place where its distances would be over 1 % off. */
export function utmProjection(epsg: number): Projection {
  const zone = epsg % 100;
  if (![32600, 32700].includes(epsg - zone) || !Number.isInteger(zone) || zone < 1 || zone > 60)
    throw new InputError(
      `Latitudes and longitudes are projected to a UTM zone, EPSG:32601 to 32660 or 32701 to 32760, not EPSG:${epsg}.`,
    );
  const { forward, inverse } = proj4(
    "EPSG:4326",
    `+proj=utm +zone=${zone}${epsg > 32700 ? " +south" : ""} +datum=WGS84`,
  );
  return {
    epsg,
    toMetres(latitudeDeg, longitudeDeg) {
      requireNumber("The latitude", latitudeDeg, {
        min: -84,
        max: 84,
        remedy: "If it is a longitude, the two are swapped.",
      });
      requireNumber("The longitude", longitudeDeg, { min: -180, max: 360 });
      const isNear = Math.cos(((longitudeDeg - 6 * zone + 183) * Math.PI) / 180) > 0.1;
      const [xM, yM] = isNear ? forward([longitudeDeg, latitudeDeg]) : [NaN, NaN];
      if (Math.abs(xM - 500e3) <= MAX_OFFSET_M) return [xM, yM];
      throw new InputError(
        `The place ${latitudeDeg}, ${longitudeDeg} is too far from UTM zone ${zone}, which holds the others. Correct it, or split the table.`,
      );
    },
    toDegrees(xM, yM) {
      const [longitudeDeg, latitudeDeg] = inverse([xM, yM]);
      return [latitudeDeg, longitudeDeg];
    },
  };
}
