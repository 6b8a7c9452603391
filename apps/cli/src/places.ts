import { InputError, isInputError, type Point } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import type { ColumnSpec } from "@shadowfield/io";
import type { Projection } from "@shadowfield/io/geo";
import { sourceName } from "./files.js";
import { COLUMNS, HEIGHT, readColumns, type TableFlags } from "./positions.js";
import { naming } from "./refusals.js";

/** The flags that say how to read a table of places. */
export interface PlaceFlags extends TableFlags {
  readonly crs?: number;
}

const DEGREES = Object.fromEntries(["deg", "degrees"].map((unit) => [unit, (value: number) => value]));
const angle = (header: string, ...names: string[]): ColumnSpec => ({
  header,
  names: [header, ...names, `gps ${header}`],
  units: DEGREES,
});

export const PLACE_COLUMNS = {
  x: COLUMNS.x,
  y: COLUMNS.y,
  z: HEIGHT,
  lat: angle("lat", "latitude"),
  lon: angle("lon", "lng", "long", "longitude"),
};

export const ID_COLUMN: ColumnSpec = {
  header: "id",
  names: ["id", "node id", "node", "name", "label", "sensor", "vehicle"],
  isText: true,
  optional: true,
};

/** The zone of `--crs`, or else that of the middle one of the places, given as latitudes and longitudes. */
export async function projectionFor(
  latitudes: ArrayLike<number>,
  longitudes: ArrayLike<number>,
  crs: number | undefined,
): Promise<Projection> {
  const { utmProjection, utmZoneAt } = await import("@shadowfield/io/geo");
  const middle = (values: ArrayLike<number>) => Float64Array.from(values).sort()[values.length >> 1];
  return utmProjection(crs ?? utmZoneAt(middle(latitudes), middle(longitudes)));
}

/** A whole table within half a metre, far from the origin, is more likely in degrees. */
export function looksLikeDegrees(xs: Float64Array, ys: Float64Array): boolean {
  const [[left, right], [bottom, top]] = [xs, ys]
    .map((values) => values.toSorted())
    .map((sorted) => [sorted[0], sorted[sorted.length - 1]]);
  const [span, reach] = [Math.max(right - left, top - bottom), Math.max(Math.abs(left), Math.abs(bottom))];
  return span > 0 && span < 0.5 && reach > 5 && reach <= 180;
}

/** Columns of x and y, or of latitude and longitude, as points in metres. */
export async function projected(
  columns: Readonly<Partial<Record<string, Float64Array>>>,
  lines: readonly number[],
  source: string,
  crs: number | undefined,
) {
  const { x, y, z, lat, lon } = columns;
  const warnings: string[] = [];
  const projection = lat && lon && (await projectionFor(lat, lon, crs));
  if (x && y && looksLikeDegrees(x, y))
    warnings.push(
      `${source}: x and y were read as metres, but look like degrees. If they are, name the columns lon and lat, or choose them with --column lat=HEADER --column lon=HEADER.`,
    );
  function flatAt(i: number): number[] {
    if (!lat || !lon || !projection) return [Number(x?.[i]), Number(y?.[i])];
    try {
      return projection.toMetres(lat[i], lon[i]);
    } catch (error) {
      throw isInputError(error) ? new InputError(`${source}, line ${lines[i]}: ${error.message}`) : error;
    }
  }
  const pointsM: Point[] = lines.map((_, i) => (z ? [...flatAt(i), z[i]] : flatAt(i)));
  return { pointsM, projection, warnings };
}

/** Reads places as x and y or as latitude and longitude, and any `others` beside them. */
export async function readPlaces<Key extends string>(
  path: string,
  others: Readonly<Record<Key, ColumnSpec>>,
  flags: PlaceFlags,
) {
  const source = sourceName(path);
  const table = await readColumns<string>(path, { ...PLACE_COLUMNS, ...others }, flags, [
    ["x", "y"],
    ["lat", "lon"],
  ]);
  const { pointsM, projection, warnings } = await projected(table.columns, table.lines, source, flags.crs);
  return { ...table, source, pointsM, projection, warnings: [...table.warnings, ...warnings] };
}

/** Two coordinates of a flag, which are LAT,LON if there is a projection. */
export const inMetres = ([first, second]: readonly number[], projection: Projection | undefined): number[] =>
  projection?.toMetres(first, second) ?? [first, second];

/** The one place of `--at X,Y`, in the shape of a table of places. */
export function onePlace(place: readonly number[], projection?: Projection) {
  const texts: Readonly<Partial<Record<string, readonly string[]>>> = {};
  const pointsM: Point[] = [naming("--at", () => inMetres(place, projection))];
  return { source: "--at", pointsM, projection, texts, warnings: [] };
}

export function requireDistinct(ids: readonly string[], lines: readonly number[], source: string): void {
  const seen = new Map<string, number>();
  for (const [i, id] of ids.entries()) {
    if (seen.has(id))
      throw new InputError(
        `${source}, line ${lines[i]}: the id ${describeValue(id)} is on line ${seen.get(id)} too. Rename one, or add a column time_s if the node moves.`,
      );
    seen.set(id, lines[i]);
  }
}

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

/** The box around two opposite corners, which are latitudes and longitudes if there is a projection. */
export function regionOf([a, b, c, d]: readonly number[], projection: Projection | undefined) {
  const corners = [a, c].flatMap((first) => [b, d].map((second) => inMetres([first, second], projection)));
  const [xs, ys] = [0, 1].map((k) => corners.map((corner) => corner[k]));
  return { minXM: Math.min(...xs), maxXM: Math.max(...xs), minYM: Math.min(...ys), maxYM: Math.max(...ys) };
}
