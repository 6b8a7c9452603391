import { InputError, type Point } from "@shadowfield/core";
import { describeValue, suggestName, unlessRefused } from "@shadowfield/core/parts";
import type { Projection } from "@shadowfield/io/geo";
import type { AuditInput, Transmitter } from "@shadowfield/survey";
import { suspectValues } from "@shadowfield/survey/parts";
import { sourceName } from "../files.js";
import { ID_COLUMN, projected, readPlaces, requireDistinct } from "../places.js";
import { naming } from "../refusals.js";
import { grouped, linesText } from "../terminal.js";
import type { ReadingFlags } from "./commands.js";
import { type Level, levelsIn, matrixLinks } from "./levels.js";
import { type Extra, readSheet, type Sheet } from "./sheet.js";

/** The readings of a file, in metres. */
export interface Readings {
  readonly source: string;
  readonly input: AuditInput & { readonly rssDbm: readonly number[] };
  /** The line that each came from. */
  readonly lines: readonly number[];
  readonly networks?: readonly string[];
  readonly nodes?: ReadonlyMap<string, Point>;
  readonly lostRows: number;
  readonly projection?: Projection;
  readonly warnings: string[];
}

/** `audit` keeps what looks like a marker, to report it, and takes levels with no places. */
type Purpose = "audit" | "fit" | "predict";

async function readNamedPlaces(
  path: string,
  flags: ReadingFlags,
  epsg: number | undefined,
  isInDegrees?: boolean,
) {
  const id = {
    ...ID_COLUMN,
    names: [...ID_COLUMN.names, "transmitter", "receiver", "site", "anchor", "ap", "gateway", "cell"],
    optional: false,
  };
  const { texts, lines, pointsM, source, projection, warnings } = await readPlaces(
    path,
    { id },
    { decimal: flags.decimal, crs: epsg },
  );
  if (isInDegrees !== undefined && isInDegrees !== Boolean(projection) && flags.crs === undefined)
    throw new InputError(
      `Only one of ${source} and the readings is in degrees. Give the other's projection with --crs.`,
    );
  requireDistinct(texts.id ?? [], lines, source);
  return { places: new Map((texts.id ?? []).map((name, i) => [name, pointsM[i]])), projection, warnings };
}

/** `--transmitter` is in the survey's own coordinates. One that is far off, and would be near with its axes swapped, is refused. */
function transmitterAt(
  [first, second, ...height]: readonly number[],
  pointsM: readonly Point[],
  projection: Projection | undefined,
  warnings: string[],
): Point {
  const [given, swapped] = [
    [first, second],
    [second, first],
  ].map(([a, b]) => (projection ? unlessRefused(() => projection.toMetres(a, b)) : [a, b]));
  const gapOf = (point: Point | null) =>
    point
      ? pointsM.reduce((least, [x, y]) => Math.min(least, Math.hypot(x - point[0], y - point[1])), Infinity)
      : Infinity;
  if (gapOf(given) > 2e4 && gapOf(swapped) < gapOf(given) / 20)
    throw new InputError(
      `--transmitter ${first},${second} is far from every reading, and ${second},${first} is near them. Give it as ${projection ? "LAT,LON" : "X,Y"}, or check that the table's columns are not swapped.`,
    );
  if (!given)
    throw new InputError(
      `--transmitter ${first},${second} is far from every reading. They are in degrees, so give it as LAT,LON.`,
    );
  if (gapOf(given) > 2e5)
    warnings.push(
      `The transmitter is ${grouped(Math.round(gapOf(given) / 1000))} km from the nearest reading. Check that both are in the same coordinates.`,
    );
  return [...given, ...height];
}

function secondsOf(cell: string): number {
  const clock = /^(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))?$/.exec(cell);
  if (clock) return 3600 * Number(clock[1]) + 60 * Number(clock[2]) + Number(clock[3] ?? 0);
  return /^\d{4}-\d\d-\d\d/.test(cell) ? Date.parse(cell) / 1000 : Number(cell.replace(",", ".") || NaN);
}

/** The columns that only the audit uses. One with a cell that is no number is left out. */
function extrasOf(sheet: Sheet, levels: readonly Level[]) {
  const texts = (key: Extra) => ((cells) => cells && levels.map(({ row }) => cells[row]))(sheet.extra(key));
  const numbers = (key: Extra) =>
    ((values) => (values?.every(Number.isFinite) ? values : undefined))(texts(key)?.map(secondsOf));
  return {
    timesS: numbers("time"),
    channels: texts("channel"),
    bearingsDeg: numbers("bearing"),
    conditions: texts("condition"),
    samples: numbers("samples"),
    networks: texts("network"),
  };
}

/** Leaves out the rows without a place or a reading, and says so. */
function usable(
  sheet: Sheet,
  flags: ReadingFlags,
  purpose: Purpose,
  knownIds: readonly string[] | undefined,
  source: string,
  warnings: string[],
) {
  const { columns, table } = sheet;
  const found = levelsIn(sheet, flags, knownIds, source);
  let { levels } = found;
  function drop(isBad: (level: Level) => boolean, what: string): number {
    const bad = levels.filter(isBad);
    if (bad.length > 0)
      warnings.push(
        `${source}: skipped ${grouped(bad.length)} ${found.isWide ? "cells" : bad.length === 1 ? "row" : "rows"} ${what}, on ${linesText(bad.map(({ row }) => table.lines[row]))}.`,
      );
    levels = levels.filter((level) => !isBad(level));
    return bad.length;
  }
  const where = ["x", "y", "z", "lat", "lon", "distance"].flatMap((key) => columns[key] ?? []);
  drop(({ row }) => where.some((values) => Number.isNaN(values[row])), "with no position or distance");
  drop(
    ({ row }) => columns.lat?.[row] === 0 && columns.lon?.[row] === 0,
    "at latitude and longitude 0, which a receiver logs before its first fix",
  );
  const negative = levels.find(({ row }) => Number(columns.distance?.[row]) < 0);
  if (negative)
    throw new InputError(
      `${source}, line ${table.lines[negative.row]}: the distance is below 0. Correct it, or name it with --missing.`,
    );
  const { sensitivity } = flags;
  if (sensitivity !== undefined && purpose === "fit")
    levels = levels.map((level) => (Number.isNaN(level.rssDbm) ? { ...level, rssDbm: sensitivity } : level));
  const lostRows = drop(({ rssDbm }) => Number.isNaN(rssDbm), "with no reading");
  for (const { value, rows, reason } of purpose === "audit"
    ? []
    : suspectValues(levels.map(({ rssDbm }) => rssDbm))) {
    if (reason === "marker")
      drop(
        ({ rssDbm }) => rssDbm === value,
        `with the reading ${value}, which looks like a marker of a missing one`,
      );
    else if (value !== sensitivity)
      warnings.push(
        `${source}: ${grouped(rows.length)} readings are exactly ${value}, and were kept. If that means "no reading", pass --missing=${value}${reason === "floor" ? `; if it is the receiver's floor, --sensitivity=${value}` : ""}.`,
      );
  }
  if (levels.length === 0)
    throw new InputError(`${source} has no row with a usable reading. ${warnings.at(-1) ?? ""}`);
  return { levels, lostRows };
}

async function withNodes(readings: Readings, flags: ReadingFlags): Promise<Readings> {
  const { input, source, lines } = readings;
  if (flags.nodes === undefined) return readings;
  if (!input.fromIds || !input.toIds)
    throw new InputError(`--nodes needs readings between nodes, and ${source} has no columns a and b.`);
  const { places: nodes, projection, warnings } = await readNamedPlaces(flags.nodes, flags, flags.crs);
  function placeOf(id: string, i: number): Point {
    const point = nodes.get(id);
    if (point) return point;
    throw new InputError(
      `${source}, line ${lines[i]}: the node ${describeValue(id)} is not in ${flags.nodes}. ${suggestName(id, [...nodes.keys()].slice(0, 30))}`,
    );
  }
  const [from, to] = [input.fromIds.map(placeOf), input.toIds.map(placeOf)];
  const distancesM = from.map((point, i) => Math.hypot(...point.map((x, axis) => x - to[i][axis])));
  return {
    ...readings,
    input: { ...input, distancesM },
    nodes,
    projection,
    warnings: [...readings.warnings, ...warnings],
  };
}

/** @param epsg - The projection to use for degrees, if there is one already. */
export async function readReadings(
  path: string,
  flags: ReadingFlags,
  purpose: Purpose,
  epsg = flags.crs,
  modelIds?: readonly string[],
): Promise<Readings> {
  const source = sourceName(path);
  if (flags.matrix) {
    const { links, warnings } = await matrixLinks(path, flags);
    const input = {
      rssDbm: links.map(({ rssDbm }) => rssDbm),
      fromIds: links.map(({ from }) => from),
      toIds: links.map(({ to }) => to),
    };
    return withNodes(
      { source, input, lines: links.map(({ line }) => line), lostRows: 0, warnings: [...warnings] },
      flags,
    );
  }
  const sheet = await readSheet(path, flags, purpose !== "audit");
  const { columns, table, warnings } = sheet;
  const listed =
    flags.transmitters === undefined
      ? undefined
      : await readNamedPlaces(
          flags.transmitters,
          flags,
          epsg,
          columns.distance && !columns.x && !columns.lat ? undefined : Boolean(columns.lat),
        );
  const { levels, lostRows } = usable(
    sheet,
    flags,
    purpose,
    listed ? [...listed.places.keys()] : modelIds,
    source,
    warnings,
  );
  const lines = levels.map(({ row }) => table.lines[row]);
  const picked = Object.fromEntries(
    Object.entries(columns).map(([key, values]) => [
      key,
      Float64Array.from(levels, ({ row }) => Number(values?.[row])),
    ]),
  );
  const places =
    (picked.x ?? picked.lat) && (await projected(picked, lines, source, epsg ?? listed?.projection?.epsg));
  if (flags.transmitter && !places)
    throw new InputError(
      `--transmitter needs the readings' positions, and ${source} has none. Leave it out.`,
    );
  const ids = levels[0].id === undefined ? undefined : levels.map(({ id }) => String(id));
  const distinct = new Set(ids).size;
  // Without their positions, a column of names may as well name the points.
  const hasSeveral =
    !flags.transmitter &&
    ids &&
    (listed ?? modelIds ?? (flags.wide || flags.column?.some(([key]) => key === "transmitter")));
  if (!hasSeveral && distinct > 1 && distinct < levels.length / 5)
    warnings.push(
      `${source} names ${distinct} transmitters or sites, such as ${describeValue(ids?.[0])}, and they were taken as one. Choose one with --where, or give --transmitters or --column transmitter=HEADER.`,
    );
  const transmitters =
    listed && [...listed.places].map(([id, positionM]): Transmitter => ({ id, positionM }));
  const { networks, ...extras } = extrasOf(sheet, levels);
  const endsIn = (key: string) =>
    table.texts[key] && levels.map(({ row }) => String(table.texts[key]?.[row]));
  const input = {
    rssDbm: levels.map(({ rssDbm }) => rssDbm),
    pointsM: places?.pointsM,
    distancesM: picked.distance,
    transmitterM:
      flags.transmitter &&
      naming(source, () =>
        transmitterAt(flags.transmitter ?? [], places.pointsM, places.projection, warnings),
      ),
    transmitterIds: hasSeveral ? ids : undefined,
    transmitters,
    fromIds: endsIn("a"),
    toIds: endsIn("b"),
    ...extras,
  };
  warnings.push(...(places?.warnings ?? []), ...(listed?.warnings ?? []));
  return withNodes(
    { source, input, lines, networks, lostRows, projection: places?.projection, warnings },
    flags,
  );
}

/** The part that a fit takes. */
export function surveyOf({
  input: { rssDbm, pointsM, distancesM, transmitterM, transmitterIds, transmitters },
}: Readings) {
  return { rssDbm, pointsM, distancesM, transmitterM, transmitterIds, transmitters };
}

export const inputPaths = (path: string, { join, transmitters, nodes }: ReadingFlags) => [
  path,
  join,
  transmitters,
  nodes,
];
