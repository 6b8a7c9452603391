// The sensors, and each emission's readings, from one table or from two.
import { InputError, type Point } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import type { Table } from "@shadowfield/io";
import { groupedBy } from "@shadowfield/numerics/parts";
import type { InputFile, Placed, ReadingOptions, TableReading } from "./api.js";
import { clearMarkers } from "./levels/markers.js";
import { wideLevels } from "./levels/wide.js";
import { readPlacedColumns } from "./places/places.js";
import { SENSOR_COLUMNS } from "./places/stations.js";
import { DISTANCE, LEVEL, nameColumn } from "./table/headers.js";
import { requireDistinct } from "./table/ids.js";
import { fileField, forSecondFile, type Settings, settingsOf } from "./table/options.js";
import { isMissingColumn, readColumns } from "./table/read-columns.js";

/** How to read emissions. */
export interface EmissionOptions extends ReadingOptions {
  /** A table of many emissions: a row for each, and a column for each sensor's id. The first table then lists the sensors. */
  readonly readings?: InputFile;
}

/** Sensors, and what they read of each emission. `source` and `lines` are those of the readings. */
export interface Emissions extends TableReading, Pick<Placed, "projection"> {
  /** The sensors, as `locateEmitter` and `locateEmitters` of `@shadowfield/localization` take them. */
  readonly sensors: {
    readonly sensorsM: readonly Point[];
    readonly sensorIds?: readonly string[];
    readonly gainsDb?: readonly number[];
    readonly sigmasDb?: readonly number[];
  };
  /** For each emission, a value for each sensor, or `null` where that has none. */
  readonly emissions: readonly { readonly id?: string; readonly values: readonly (number | null)[] }[];
  /** True if the values are ranges in metres, and not levels in dBm. */
  readonly isRanged: boolean;
}

export const EMISSION = nameColumn("emission", "emission id", "emitter", "emitter id", "tag", "scan");

const orNull = (value: number | undefined) => (value === undefined || Number.isNaN(value) ? null : value);

type SensorTable = Awaited<ReturnType<typeof readPlacedColumns>>;

/** A table with a row for each emission, and a column for each sensor that it knows. */
function wideEmissions(file: InputFile, { texts, lines, source }: SensorTable, first: Settings) {
  const ids = texts.id;
  if (!ids)
    throw new InputError(
      `${source} has no column id, which ${first.describeOption("readings")} needs to name the sensors.`,
    );
  const settings = { ...forSecondFile(file, first), columns: {}, missing: first.missing };
  requireDistinct(ids, lines, source);
  const specs = Object.fromEntries(
    ids.map((id, k) => [`sensor ${k}`, { ...LEVEL, header: id, names: [id] }]),
  );
  let table: Table<string>;
  try {
    // In such a table, a plain id names the emission too.
    const columns = { id: nameColumn(...EMISSION.names, "id"), ...specs };
    table = readColumns(file.bytes, columns, settings, { oneOf: Object.keys(specs).map((key) => [key]) });
  } catch (error) {
    if (!isMissingColumn(error)) throw error;
    throw new InputError(
      `${file.source} has no column named after a sensor, such as ${describeValue(ids[0])}.`,
    );
  }
  const { levels } = wideLevels(table, settings, ids, []);
  const columns = ids.map((id) => levels.get(id));
  const absent = ids.filter((_, k) => !columns[k]);
  const warnings = [...table.warnings, ...clearMarkers([...levels.values()], settings)];
  if (absent.length > 0)
    warnings.push(
      `${file.source} has no column for ${absent.length} of the sensors, such as ${describeValue(absent[0])}.`,
    );
  const names =
    table.texts.id && new Set(table.texts.id).size === table.lines.length ? table.texts.id : undefined;
  return {
    sensorRows: [...ids.keys()],
    emissions: table.lines.map((_, row) => ({
      id: names?.[row],
      values: columns.map((column) => orNull(column?.[row])),
    })),
    source: file.source,
    lines: table.lines,
    warnings,
  };
}

/** A table with a row for each reading. Across emissions, a sensor is known by its id and place. */
function longEmissions({ texts, pointsM, lines, source }: SensorTable, values: Float64Array) {
  const rows = [...lines.keys()];
  const groups = [...groupedBy(rows, (row) => texts.emission?.[row])];
  const keys: string[] = [];
  // A second reading from one place in one emission is another sensor's.
  for (const [, own] of groups)
    for (const [key, same] of groupedBy(own, (row) => `${texts.id?.[row]} ${pointsM[row]}`))
      same.forEach((row, k) => (keys[row] = `${key} ${k}`));
  const sensorRows = [...groupedBy(rows, (row) => keys[row]).values()].map(([row]) => row);
  const emissions = groups.map(([id, own]) => {
    const rowOf = new Map(own.map((row) => [keys[row], row]));
    return { id, values: sensorRows.map((row) => orNull(values[rowOf.get(keys[row]) ?? -1])) };
  });
  return {
    sensorRows,
    emissions,
    source,
    lines: groups.length > 1 ? groups.map(([, own]) => lines[own[0]]) : lines,
    warnings: [],
  };
}

/**
 * Reads what sensors at known places measured of one emitter, or of many.
 * @example
 * const bytes = new TextEncoder().encode("x,y,rssi\n0,0,-48\n100,0,-55\n100,80,100\n");
 * (await readEmissions(bytes)).emissions[0].values; // [-48, -55, null]
 */
export async function readEmissions(bytes: Uint8Array, options: EmissionOptions = {}): Promise<Emissions> {
  const settings = settingsOf(options, { readings: fileField });
  const { readings, describeOption } = settings;
  const measured = {
    rss: { ...LEVEL, optional: true },
    range: { ...DISTANCE, header: "range_m", optional: true, mayBeMissing: true },
  };
  const places = await readPlacedColumns(
    bytes,
    { ...SENSOR_COLUMNS, ...measured, emission: EMISSION },
    settings,
  );
  const { rss, range, gain, sigma } = places.columns;
  const values = rss ?? range;
  if (readings === undefined && !values)
    throw new InputError(
      `${places.source} has no column rss_dbm or range_m. Choose one with ${describeOption("columns.rss", "HEADER")}, or give ${describeOption("readings")}.`,
    );
  const markers = rss && readings === undefined ? clearMarkers([rss], settings) : [];
  const { sensorRows, warnings, ...rest } =
    readings === undefined
      ? longEmissions(places, values as Float64Array)
      : wideEmissions(readings, places, settings);
  if (rest.emissions.every(({ values }) => values.every((value) => value === null)))
    throw new InputError(`${rest.source} holds no reading.`);
  const ofSensors = <T>(column: ArrayLike<T> | undefined) => column && sensorRows.map((row) => column[row]);
  return {
    ...rest,
    isRanged: readings === undefined && !rss,
    sensors: {
      sensorsM: sensorRows.map((row) => places.pointsM[row]),
      sensorIds: ofSensors(places.texts.id),
      gainsDb: ofSensors(gain),
      sigmasDb: ofSensors(sigma),
    },
    projection: places.projection,
    warnings: [
      ...places.warnings,
      ...markers,
      ...warnings,
      ...(rss && range
        ? [
            `${places.source}: the ranges were not used, since it has signal strengths. Locating it as a network takes both.`,
          ]
        : []),
    ],
  };
}
