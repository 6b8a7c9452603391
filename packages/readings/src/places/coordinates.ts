import { InputError, type OptionWording, type Point } from "@shadowfield/core";
import { inContext } from "@shadowfield/core/parts";
import type { Projection } from "@shadowfield/io/geo";
import type { Placed, TableReading } from "../api.js";
import type { Settings } from "../table/options.js";

/** The zone of `epsg`, or else that of the middle one of the places, given as latitudes and longitudes. */
export async function projectionFor(
  latitudes: ArrayLike<number>,
  longitudes: ArrayLike<number>,
  epsg: number | undefined,
): Promise<Projection> {
  const { utmProjection, utmZoneAt } = await import("@shadowfield/io/geo");
  const middle = (values: ArrayLike<number>) => Float64Array.from(values).sort()[values.length >> 1];
  return utmProjection(epsg ?? utmZoneAt(middle(latitudes), middle(longitudes)));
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
  { source, epsg, describeOption }: Settings,
) {
  const { x, y, z, lat, lon } = columns;
  const warnings: string[] = [];
  const projection = lat && lon && (await projectionFor(lat, lon, epsg));
  if (x && y && looksLikeDegrees(x, y))
    warnings.push(
      `${source}: x and y were read as metres, but look like degrees. If they are, name the columns lon and lat, or choose them with ${degreeColumnsText(describeOption)}.`,
    );
  function flatAt(i: number): number[] {
    if (!lat || !lon || !projection) return [Number(x?.[i]), Number(y?.[i])];
    try {
      return projection.toMetres(lat[i], lon[i]);
    } catch (error) {
      throw inContext(`${source}, line ${lines[i]}`, error);
    }
  }
  const pointsM: Point[] = lines.map((_, i) => (z ? [...flatAt(i), z[i]] : flatAt(i)));
  return { pointsM, projection, warnings };
}

/** How to choose the columns of latitude and longitude. */
export const degreeColumnsText = (describeOption: OptionWording, lat = "HEADER", lon = "HEADER") =>
  `${describeOption("columns.lat", lat)} ${describeOption("columns.lon", lon)}`;

/** Refuses a table in degrees beside one in metres, unless the projection of those metres is known. */
export function requireOneFrame(
  { source, projection }: Pick<TableReading, "source"> & Pick<Placed, "projection">,
  isOtherInDegrees: boolean,
  other: string,
  { epsg, describeOption }: Settings,
): void {
  if (Boolean(projection) === isOtherInDegrees || epsg !== undefined) return;
  throw new InputError(
    `Only one of ${source} and ${other} is in degrees. Give the other's projection with ${describeOption("epsg")}.`,
    { path: ["epsg"] },
  );
}
