import { InputError, isInputError, type Point } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import type { ColumnSpec } from "@shadowfield/io";
import type { Projection } from "@shadowfield/io/geo";
import { ID_COLUMN, PLACE_COLUMNS, readPlaces } from "../places.js";
import type { LocateFlags } from "./flags.js";

export function requireOneFrame(
  places: { readonly source: string; readonly projection?: Projection },
  projection: Projection | undefined,
  { crs }: LocateFlags,
): void {
  if (Boolean(places.projection) === Boolean(projection) || crs !== undefined) return;
  throw new InputError(
    `Only one of ${places.source} and the other positions is in degrees. Give the other's projection with --crs.`,
  );
}

/** Reads a second table of places, with those of the `--column` choices that fit it, or else with none. */
export function readPlacesLeniently(
  path: string,
  others: Readonly<Record<string, ColumnSpec>>,
  projection: Projection | undefined,
  flags: LocateFlags,
) {
  const read = (column: LocateFlags["column"]) =>
    readPlaces(path, others, { decimal: flags.decimal, crs: projection?.epsg ?? flags.crs, column });
  return read(flags.column?.filter(([key]) => key in PLACE_COLUMNS || key in others)).catch((error) =>
    isInputError(error) ? read(undefined) : Promise.reject(error),
  );
}

/** The same, into the frame of the first table. */
export async function readPlacesBeside(...given: Parameters<typeof readPlacesLeniently>) {
  const [, , projection, flags] = given;
  const places = await readPlacesLeniently(...given);
  requireOneFrame(places, projection, flags);
  return places;
}

/**
 * The true position of each fix, from the table of `--truth`: by id if both have ids, and else by row.
 * @param ids - One for each fix, `undefined` where they have no names.
 * @param others - More columns of text to read. `textsOf` gives them in the order of the fixes.
 */
export async function readTruth(
  ids: readonly (string | undefined)[],
  projection: Projection | undefined,
  flags: LocateFlags,
  others: Readonly<Record<string, ColumnSpec>> = {},
): Promise<{
  truthsM?: (Point | null)[];
  textsOf(key: string): (string | undefined)[] | undefined;
  warnings: string[];
}> {
  if (flags.truth === undefined) return { textsOf: () => undefined, warnings: [] };
  const table = await readPlacesBeside(flags.truth, { id: ID_COLUMN, ...others }, projection, flags);
  const { source, pointsM, lines, texts, warnings } = table;
  const isNamed = ids.every((id) => id !== undefined);
  let rows: (number | undefined)[] = [...ids.keys()];
  if (texts.id && isNamed) {
    const rowOf = new Map<string, number>();
    for (const [row, id] of texts.id.entries()) {
      const first = rowOf.get(id) ?? row;
      if (String(pointsM[first]) !== String(pointsM[row]))
        throw new InputError(
          `${source}, line ${lines[row]}: the id ${describeValue(id)} has another position on line ${lines[first]}. Keep one.`,
        );
      rowOf.set(id, first);
    }
    rows = ids.map((id) => rowOf.get(id));
    const absent = ids.filter((_, i) => rows[i] === undefined);
    if (absent.length === ids.length)
      throw new InputError(
        `${source} has none of the ids that were located, such as ${describeValue(ids[0])}. Its first is ${describeValue(texts.id[0])}. Use the same ids in both.`,
      );
    if (absent.length > 0)
      warnings.push(
        `${source} lacks ${absent.length} of the ids, such as ${describeValue(absent[0])}. The errors leave them out.`,
      );
  } else if (pointsM.length !== ids.length) {
    throw new InputError(
      `${source} has ${pointsM.length} positions for ${ids.length} to locate. Give one row for each, in order, or an id column in both tables.`,
    );
  }
  return {
    truthsM: rows.map((row) => (row === undefined ? null : pointsM[row])),
    textsOf: (key) => texts[key] && rows.map((row) => (row === undefined ? undefined : texts[key]?.[row])),
    warnings,
  };
}
