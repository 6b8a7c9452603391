// The sensors, and each emission's readings, from one table or from two.
import { InputError, isInputError } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import { groupedBy } from "@shadowfield/numerics/parts";
import { sourceName } from "../../files.js";
import { readPlaces, requireDistinct } from "../../places.js";
import { readColumns } from "../../positions.js";
import { DISTANCE, LEVEL } from "../../survey/sheet.js";
import { clearMarkers } from "../fingerprint/levels.js";
import { SENSOR_COLUMNS } from "../sensors.js";
import type { EmitterFlags } from "./command.js";

const EMISSION = {
  header: "emission",
  names: ["emission", "emission id", "emitter", "emitter id", "tag", "scan"],
  isText: true,
  optional: true,
};

/** In a table with a row for each emission, a plain id names it too. */
export const EMISSION_ID = { ...EMISSION, names: [...EMISSION.names, "id"] };

const orNull = (value: number | undefined) => (value === undefined || Number.isNaN(value) ? null : value);

type Places = Awaited<ReturnType<typeof readPlaces>>;

/** A table with a row for each emission, and a column for each sensor that it knows. */
async function wideEmissions(path: string, { texts, lines, source }: Places, flags: EmitterFlags) {
  const ids = texts.id;
  if (!ids) throw new InputError(`${source} has no column id, which --readings needs to name the sensors.`);
  requireDistinct(ids, lines, source);
  const specs = Object.fromEntries(
    ids.map((id, k) => [`sensor ${k}`, { ...LEVEL, header: id, names: [id] }]),
  );
  const table = await readColumns<string>(
    path,
    { id: EMISSION_ID, ...specs },
    { ...flags, column: undefined, sheet: undefined },
    Object.keys(specs).map((key) => [key]),
  ).catch((error) => {
    if (!isInputError(error) || !/ has no column /.test(error.message)) throw error;
    throw new InputError(
      `${sourceName(path)} has no column named after a sensor, such as ${describeValue(ids[0])}.`,
    );
  });
  const columns = ids.map((id) =>
    table.headers.includes(id) ? table.numbersIn(table.headers.indexOf(id), LEVEL) : null,
  );
  const absent = ids.filter((_, k) => !columns[k]);
  const warnings = [
    ...table.warnings,
    ...clearMarkers(
      columns.filter((column) => column !== null),
      sourceName(path),
    ),
  ];
  if (absent.length > 0)
    warnings.push(
      `${sourceName(path)} has no column for ${absent.length} of the sensors, such as ${describeValue(absent[0])}.`,
    );
  const names =
    table.texts.id && new Set(table.texts.id).size === table.lines.length ? table.texts.id : undefined;
  return {
    sensorRows: [...ids.keys()],
    emissions: table.lines.map((_, row) => ({
      id: names?.[row],
      values: columns.map((column) => orNull(column?.[row])),
    })),
    origin: { source: sourceName(path), lines: table.lines },
    warnings,
  };
}

/** A table with a row for each reading. Across emissions, a sensor is known by its id and place. */
function longEmissions({ texts, pointsM, lines, source }: Places, values: Float64Array) {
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
    origin: { source, lines: groups.length > 1 ? groups.map(([, own]) => lines[own[0]]) : lines },
    warnings: [],
  };
}

export async function readEmissions(path: string, flags: EmitterFlags) {
  const measured = {
    rss: { ...LEVEL, optional: true },
    range: { ...DISTANCE, header: "range_m", optional: true, mayBeMissing: true },
  };
  const places = await readPlaces(path, { ...SENSOR_COLUMNS, ...measured, emission: EMISSION }, flags);
  const { rss, range, gain, sigma } = places.columns;
  const values = rss ?? range;
  if (flags.readings === undefined && !values)
    throw new InputError(
      `${places.source} has no column rss_dbm or range_m. Choose one with --column rss=HEADER, or give --readings.`,
    );
  const markers = rss && flags.readings === undefined ? clearMarkers([rss], places.source) : [];
  const { sensorRows, warnings, ...rest } =
    flags.readings === undefined
      ? longEmissions(places, values as Float64Array)
      : await wideEmissions(flags.readings, places, flags);
  const ofSensors = <T>(column: ArrayLike<T> | undefined) => column && sensorRows.map((row) => column[row]);
  return {
    ...rest,
    isRanged: flags.readings === undefined && !rss,
    isSingle: flags.readings === undefined && rest.emissions.length === 1,
    sensorsM: sensorRows.map((row) => places.pointsM[row]),
    ids: ofSensors(places.texts.id),
    gainsDb: ofSensors(gain),
    sigmasDb: ofSensors(sigma),
    projection: places.projection,
    warnings: [
      ...places.warnings,
      ...markers,
      ...warnings,
      ...(rss && range
        ? [
            `${places.source}: the ranges were not used, since it has signal strengths. \`locate network\` takes both.`,
          ]
        : []),
    ],
  };
}

export type Emissions = Awaited<ReturnType<typeof readEmissions>>;
