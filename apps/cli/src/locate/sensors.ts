import type { ColumnSpec } from "@shadowfield/io";
import { ID_COLUMN } from "../places.js";

const decibels = (header: string, ...names: string[]): ColumnSpec => ({
  header,
  names,
  units: { db: (value) => value, dbi: (value) => value },
  optional: true,
});

/** What a table of sensors may hold beside their places. */
export const SENSOR_COLUMNS = {
  id: { ...ID_COLUMN, names: [...ID_COLUMN.names, "sensor id", "receiver", "gateway", "anchor"] },
  gain: decibels("gain_db", "gain", "offset"),
  sigma: decibels("sigma_db", "sigma"),
};

/** The heights of sensors count only against that of the emitter. */
export const heightWarnings = (pointsM: readonly (readonly number[])[], height: number | undefined) =>
  height === undefined && pointsM.some((point) => point[2] !== pointsM[0][2])
    ? ["The sensors' heights were not used. Give the emitter's with --height."]
    : [];
