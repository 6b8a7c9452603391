// A separate entry point, so that only those who have latitudes load GeographicLib, and without proj4.
import { toRadians } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import geographicLib from "geographiclib-geodesic";
import { tiled, type ToMetres } from "./tiles.js";

const LATITUDE = { min: -90, max: 90, remedy: "If it is a longitude, the two are swapped." };
const LONGITUDE = { min: -180, max: 360 };
/**
 * Cosines of the angle from the centre between which tiles serve, about 60 m to 3000 km. The centre itself must give
 * exactly (0, 0), and toward its antipode the projection stops being smooth.
 */
const TILED = { nearest: Math.cos(1e-5), farthest: Math.cos(0.47) };

/**
 * The azimuthal equidistant projection of WGS 84 about a centre, such as a receiver: x is east and y true north there.
 * Every place keeps its geodesic distance and bearing from the centre, to 0.01 mm, by GeographicLib. Distances between two other
 * places are stretched, by at most 0.4 % within 1000 km. At a pole, y continues the centre's meridian northward.
 * @returns A function that gives a place's position in metres.
 * @throws RangeError unless latitudes are within ±90°, and longitudes from −180° to 360°.
 * @example
 * const toMetres = metresAround(48.137, 11.575);
 * toMetres(48.371, 10.898); // about [−50158, 26241]
 */
export function metresAround(
  centerLatitudeDeg: number,
  centerLongitudeDeg: number,
): (latitudeDeg: number, longitudeDeg: number) => [xM: number, yM: number] {
  requireNumber("The latitude", centerLatitudeDeg, LATITUDE);
  requireNumber("The longitude", centerLongitudeDeg, LONGITUDE);
  const { WGS84 } = geographicLib.Geodesic;
  const exact: ToMetres = (latitudeDeg, longitudeDeg) => {
    const line = WGS84.Inverse(centerLatitudeDeg, centerLongitudeDeg, latitudeDeg, longitudeDeg);
    const [distanceM, azimuthRad] = [Number(line.s12), toRadians(Number(line.azi1))];
    return [distanceM * Math.sin(azimuthRad), distanceM * Math.cos(azimuthRad)];
  };
  const quick = tiled(exact);
  const centerRad = toRadians(centerLatitudeDeg);
  return (latitudeDeg, longitudeDeg) => {
    const latitudeRad = toRadians(requireNumber("The latitude", latitudeDeg, LATITUDE));
    const apartRad = toRadians(requireNumber("The longitude", longitudeDeg, LONGITUDE) - centerLongitudeDeg);
    const cosine =
      Math.sin(centerRad) * Math.sin(latitudeRad) +
      Math.cos(centerRad) * Math.cos(latitudeRad) * Math.cos(apartRad);
    return (cosine > TILED.farthest && cosine < TILED.nearest ? quick : exact)(latitudeDeg, longitudeDeg);
  };
}
