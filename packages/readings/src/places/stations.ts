import { booleanField, withDefault } from "@shadowfield/core";
import { describeValue, suggestName } from "@shadowfield/core/parts";
import type { ColumnSpec } from "@shadowfield/io";
import type { Placed, ReadingOptions, TableReading } from "../api.js";
import { DECIBELS, PLACE_COLUMNS, STATION_ID } from "../table/headers.js";
import { requireDistinct } from "../table/ids.js";
import { namesField, optionError, settingsOf } from "../table/options.js";
import { besideField, type PlaceOptions, readBeside, readLeniently } from "./places.js";

/** Transmitters, sensors or anchors: things of known position, each with a name of its own. */
export interface Stations extends TableReading, Placed {
  /** Their names, if the table has a column of them. */
  readonly ids?: readonly string[];
  /** The spread of each sensor's readings, if the table has a column `sigma_db`. */
  readonly sigmasDb?: readonly number[];
}

/** How to read stations. */
export interface StationOptions extends ReadingOptions, Pick<PlaceOptions, "beside"> {
  /** Refuses a table without names. Default false. */
  readonly needsIds?: boolean;
  /** Takes only the stations of these names. */
  readonly ids?: readonly string[];
}

const decibels = (header: string, ...names: string[]): ColumnSpec => ({
  header,
  names,
  units: { ...DECIBELS, dbi: DECIBELS.db },
  optional: true,
});

/** What a table of sensors may hold beside their places. */
export const SENSOR_COLUMNS = {
  id: STATION_ID,
  gain: decibels("gain_db", "gain", "offset"),
  sigma: decibels("sigma_db", "sigma"),
};

/**
 * Reads transmitters, sensors or anchors. Their ids must be distinct.
 * @example
 * const bytes = new TextEncoder().encode("anchor,x,y\nA,0,0\nB,10,0\nC,0,10\n");
 * (await readStations(bytes, { ids: ["B", "C"] })).pointsM; // [[10, 0], [0, 10]]
 */
export async function readStations(bytes: Uint8Array, options: StationOptions = {}): Promise<Stations> {
  const settings = settingsOf(options, {
    needsIds: withDefault(booleanField(), false),
    ids: namesField,
    beside: besideField,
  });
  const { needsIds, ids: wanted, beside } = settings;
  const columns = { id: { ...STATION_ID, optional: !needsIds && !wanted }, sigma: SENSOR_COLUMNS.sigma };
  // The choices may be meant for a table of readings that is read beside this one.
  const isShared = Object.keys(settings.columns).some((key) => !(key in PLACE_COLUMNS || key in columns));
  const table = await (isShared && !beside
    ? readLeniently(bytes, columns, settings)
    : readBeside(bytes, columns, settings, beside));
  const { source, lines, pointsM, projection, warnings, texts } = table;
  const { id: ids = [] } = texts;
  requireDistinct(ids, lines, source);
  const rows = [...new Set(wanted)].map((id) => {
    if (ids.includes(id)) return ids.indexOf(id);
    throw optionError(
      settings,
      "ids",
      `: ${source} has no id ${describeValue(id)}. ${suggestName(id, ids.slice(0, 40))}`,
    );
  });
  const chosen = <T>(all: ArrayLike<T>) => (wanted ? rows.map((row) => all[row]) : Array.from(all));
  const { sigma } = table.columns;
  return {
    ...{ source, projection, warnings },
    ...{
      lines: chosen(lines),
      pointsM: chosen(pointsM),
      ids: texts.id && chosen(ids),
      sigmasDb: sigma && chosen(sigma),
    },
  };
}
