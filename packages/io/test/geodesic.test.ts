import fc from "fast-check";
import geographicLib from "geographiclib-geodesic";
import { expect, it } from "vitest";
import { metresAround } from "../src/geodesic.js";

const degrees = (whole, minutes, seconds) => whole + minutes / 60 + seconds / 3600;

// From PROJ 9.5.1, with +proj=aeqd +datum=WGS84.
it.each([
  ["a few steps", 48.137, 11.575, 48.1371, 11.5749, -7.4427, 11.1193],
  ["35 km", 30.358611, -87.273611, 30.395841, -86.909078, 35031.9482, 4183.619],
  ["984 km", 30.358611, -87.273611, 36.9, -80.1, 640238.8469, 747149.0662],
  ["the Arctic", 69.65, 18.96, 78.22, 15.63, -76166.5513, 958575.924],
  ["the date line", -17.7, 178.1, -21.1, -175.2, 696367.2539, -389532.055],
  ["the date line, counted eastward", -17.7, 178.1, -21.1, 184.8, 696367.2539, -389532.055],
  ["the pole", 88.5, 40, 84, -130, -116486.6323, 827480.3298],
])("agrees with PROJ across %s", (_, centerLat, centerLon, lat, lon, x, y) => {
  expect(metresAround(centerLat, centerLon)(lat, lon)).toEqual([expect.closeTo(x, 3), expect.closeTo(y, 3)]);
});

// The worked example of Vincenty's formulae in the technical manual of Australia's datum.
it("gives the distance and the bearing from Flinders Peak to Buninyong", () => {
  const toMetres = metresAround(-degrees(37, 57, 3.7203), degrees(144, 25, 29.5244));
  const [x, y] = toMetres(-degrees(37, 39, 10.1561), degrees(143, 55, 35.3839));
  expect(Math.hypot(x, y)).toBeCloseTo(54972.271, 3);
  expect(360 + (Math.atan2(x, y) * 180) / Math.PI).toBeCloseTo(degrees(306, 52, 5.37), 5);
});

it("finds the end of any geodesic to 0.01 mm", () => {
  const between = (min, max) => fc.integer({ min: 1e4 * min, max: 1e4 * max }).map((value) => value / 1e4);
  const geodesics = [between(-90, 90), between(-180, 180), between(0, 360), between(0, 7.2)];
  fc.assert(
    fc.property(...geodesics, (lat, lon, azimuthDeg, decades) => {
      const [distanceM, azimuthRad] = [10 ** decades, (azimuthDeg * Math.PI) / 180];
      const { lat2, lon2 } = geographicLib.Geodesic.WGS84.Direct(lat, lon, azimuthDeg, distanceM);
      const [x, y] = metresAround(lat, lon)(lat2, lon2);
      const errorM = Math.hypot(x - distanceM * Math.sin(azimuthRad), y - distanceM * Math.cos(azimuthRad));
      expect(errorM).toBeLessThan(1e-5);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it("puts the centre at the origin exactly, and refuses swapped coordinates", () => {
  const toMetres = metresAround(-33.87, 151.21);
  expect(Math.hypot(...toMetres(-33.87, 151.21))).toBe(0);
  expect(() => toMetres(151.2, -33.9)).toThrow(/swapped/);
  expect(() => metresAround(151.2, -33.9)).toThrow(/swapped/);
});
