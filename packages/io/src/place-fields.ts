import type { Point } from "@shadowfield/core";
import type { Projection } from "./geo.js";

/** The names of a place's fields in JSON and in CSV, and their values. */
export function placeFields(dimensions: number, projection: Projection | undefined) {
  const keep = <T>(all: T[]) => all.filter((_, k) => k < dimensions || (k > 2 && projection));
  return {
    keys: keep(["xM", "yM", "zM", "lat", "lon"]),
    headers: keep(["x_m", "y_m", "z_m", "lat", "lon"]),
    valuesOf: ([xM, yM, zM = 0]: Point) =>
      keep([
        xM,
        yM,
        zM,
        ...(projection?.toDegrees(xM, yM).map((degrees) => Number(degrees.toFixed(9))) ?? []),
      ]),
  };
}
