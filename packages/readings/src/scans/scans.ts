// Scans from a wide table, a long one, or a table of scans with a second one of their readings.
import { InputError, type Point } from "@shadowfield/core";
import { describeValue, grouped } from "@shadowfield/core/parts";
import type { Table } from "@shadowfield/io";
import type { Projection } from "@shadowfield/io/geo";
import { normalized } from "@shadowfield/io/parts";
import { groupedBy } from "@shadowfield/numerics/parts";
import { clearMarkers } from "../levels/markers.js";
import { chooser, wideLevels } from "../levels/wide.js";
import { projected } from "../places/coordinates.js";
import type { ScanSettings } from "./options.js";
import { labelOf } from "./tables.js";

/** Each transmitter's level in each scan, NaN where it was not heard. */
type Levels = Map<string, Float64Array>;

export interface Scans {
  readonly source: string;
  readonly count: number;
  readonly levels: Levels;
  /** Transmitters that only these scans have. */
  readonly unknown: readonly string[];
  readonly ids?: readonly string[];
  readonly floors?: readonly string[];
  readonly buildings?: readonly string[];
  /** Empty where the table has no places. */
  readonly pointsM: readonly Point[];
  readonly projection?: Projection;
  readonly warnings: readonly string[];
}

/** Of 8 bytes each. */
const MOST_CELLS = 1e8;

/** The mean in dB of each transmitter's readings in each scan. `scans` holds rows of a long table. */
function longLevels(
  { columns, texts }: Table<string>,
  scans: readonly (readonly number[])[],
  settings: ScanSettings,
): Levels {
  const { source, describeOption } = settings;
  const [names = [], values = []] = [texts.transmitter, columns.rss];
  const kept = new Set([...new Set(names)].filter(chooser(settings)));
  if (kept.size * scans.length > MOST_CELLS)
    throw new InputError(
      `${source} has ${grouped(scans.length)} scans of ${grouped(kept.size)} transmitters, which is too many to hold. Take one building at a time with ${describeOption("where")}.`,
    );
  const levels: Levels = new Map();
  for (const [scan, rows] of scans.entries())
    for (const [name, own] of groupedBy(
      rows.filter((row) => !Number.isNaN(values[row])),
      (row) => names[row],
    )) {
      if (!kept.has(name)) continue;
      const column = levels.get(name) ?? new Float64Array(scans.length).fill(NaN);
      column[scan] = own.reduce((sum, row) => sum + values[row], 0) / own.length;
      levels.set(name, column);
    }
  return levels;
}

/** The rows of each scan of a long table: those of one id, or else of one place. Without either, of one time. */
function longScans(table: Table<string>, source: string): number[][] {
  const { columns, texts, lines, headers } = table;
  const where = [columns.x, columns.y, columns.lat, columns.lon, texts.floor, texts.building].filter(
    (column) => column !== undefined,
  );
  const placeOf = (row: number) => JSON.stringify(where.map((column) => column[row]));
  const time = headers.findIndex((header) =>
    /^(time|timestamp|datetime)(s|ms|utc)?$/.test(normalized(header)),
  );
  const keys = texts.id ?? (where.length === 0 && time >= 0 ? table.cellsIn(time) : undefined);
  const scans = [...groupedBy(lines.keys(), (row) => keys?.[row] ?? placeOf(row)).values()];
  for (const [first, ...others] of scans) {
    const moved = others.find((row) => placeOf(row) !== placeOf(first));
    if (moved !== undefined)
      throw new InputError(
        `${source}, line ${lines[moved]}: the scan ${describeValue(keys?.[first])} is at another place on line ${lines[first]}. Give each scan its own id.`,
      );
  }
  return scans;
}

/** A table of readings that belong to the scans of other tables. */
export function joinedReadings(table: Table<string>, settings: ScanSettings) {
  const { source, describeOption } = settings;
  const rowsOf = groupedBy(table.lines.keys(), (row) => table.texts.id?.[row]);
  return {
    warnings: [...table.warnings, ...clearMarkers([table.columns.rss ?? new Float64Array()], settings)],
    levelsOf(ids: readonly string[] | undefined, of: string): Levels {
      if (!ids)
        throw new InputError(
          `${of} has no column id or scan, which ${describeOption("readings")} needs. Choose it with ${describeOption("columns.id", "HEADER")}.`,
        );
      if (!ids.some((id) => rowsOf.has(id)))
        throw new InputError(
          `${source} has none of the ids of ${of}, such as ${describeValue(ids[0])}. Use the same ids in both.`,
        );
      return longLevels(
        table,
        ids.map((id) => rowsOf.get(id) ?? []),
        settings,
      );
    },
  };
}

/** @param survey - Given when the table holds the queries. */
export async function scansOf(
  table: Table<string>,
  settings: ScanSettings,
  readings: ReturnType<typeof joinedReadings> | undefined,
  survey?: Scans,
): Promise<Scans> {
  const { source, describeOption } = settings;
  const long = table.columns.rss && longScans(table, source);
  const rows = long?.map(([first]) => first) ?? [...table.lines.keys()];
  const [ids, floors, buildings] = ["id", "floor", "building"].map(
    (key) => table.texts[key] && rows.map((row) => String(table.texts[key]?.[row])),
  );
  const warnings = [...table.warnings];
  const unknown: string[] = [];
  function levelsOf(): Levels {
    if (readings) return readings.levelsOf(ids, source);
    if (long) {
      warnings.push(...clearMarkers([table.columns.rss as Float64Array], settings));
      return longLevels(table, long, settings);
    }
    const inUse = Object.keys({ ...settings.where, ...settings.queryWhere });
    const wide = wideLevels(table, settings, survey && [...survey.levels.keys()], inUse);
    if (wide.levels.size === 0)
      throw new InputError(
        `${source} has no column of levels${settings.levels ? ` that ${describeOption("levels")} names` : ""}. Give one for each transmitter, or the columns transmitter and rss_dbm, or a table of them with ${describeOption("readings")}.`,
      );
    unknown.push(...wide.unknown);
    warnings.push(...wide.warnings, ...clearMarkers([...wide.levels.values()], settings));
    const gap = table.lines.find((line, row) => table.lines[row + 1] > line + 1);
    if (survey && !ids && !settings.where && gap !== undefined)
      warnings.push(
        `${source}: line ${gap + 1} holds no scan, so it has no row in the result. A column id keeps scans that heard nothing.`,
      );
    return wide.levels;
  }
  const levels = levelsOf();
  const axes = ["x", "y", "lat", "lon"].flatMap((key) => {
    const column = table.columns[key];
    return column ? [[key, Float64Array.from(rows, (row) => column[row])] as const] : [];
  });
  const isPlaced = axes.length > 0 && (!survey || settings.queriesHaveTruth);
  const places = isPlaced
    ? await projected(
        Object.fromEntries(axes),
        rows.map((row) => table.lines[row]),
        { ...settings, epsg: survey?.projection?.epsg ?? settings.epsg },
      )
    : undefined;
  return {
    source,
    count: rows.length,
    levels,
    unknown: [...unknown, ...(survey ? [...levels.keys()].filter((name) => !survey.levels.has(name)) : [])],
    ids,
    floors: floors?.map(labelOf),
    buildings: buildings?.map(labelOf),
    pointsM: places?.pointsM ?? [],
    projection: places?.projection,
    warnings: [...warnings, ...(places?.warnings ?? [])],
  };
}
