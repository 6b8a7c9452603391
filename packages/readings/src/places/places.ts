import { choiceField } from "@shadowfield/core";
import { uncheckedField } from "@shadowfield/core/parts";
import type { Placed, ReadingOptions, TableReading } from "../api.js";
import {
  DECIBELS,
  idColumn,
  nameColumn,
  PLACE_COLUMNS,
  PLACES,
  required,
  TRANSMITTER,
} from "../table/headers.js";
import { optional, type Settings, settingsOf, withColumns } from "../table/options.js";
import { type Columns, firstReadable, readColumns } from "../table/read-columns.js";
import { projected, requireOneFrame } from "./coordinates.js";

/** A table of places. */
export interface Places extends TableReading, Placed {
  /** Their names, if the table has a column of them. */
  readonly ids?: readonly string[];
  /** Which transmitter each is about, if that was asked for. */
  readonly transmitterIds?: readonly string[];
  /** The shadowing that was measured at each, if that was asked for. */
  readonly shadowingDb?: Float64Array;
}

/** How to read places. */
export interface PlaceOptions extends ReadingOptions {
  /** A column that the table must have as well: `shadowing_db`, or the name of a transmitter. */
  readonly alsoRead?: "shadowing" | "transmitter";
  /**
   * An earlier table, which these places belong with. They get its projection, and degrees beside metres are refused
   * unless `epsg` is given. Those choices of `columns` that do not fit this table are passed over.
   */
  readonly beside?: Pick<Placed, "projection">;
}

export const besideField = optional(uncheckedField<Pick<Placed, "projection">>());

/** Reads places as x and y or as latitude and longitude, and any `others` beside them. */
export async function readPlacedColumns(bytes: Uint8Array, others: Columns, settings: Settings) {
  const table = readColumns(bytes, { ...PLACE_COLUMNS, ...others }, settings, { oneOf: PLACES });
  const { pointsM, projection, warnings } = await projected(table.columns, table.lines, settings);
  return {
    ...table,
    source: settings.source,
    pointsM,
    projection,
    warnings: [...table.warnings, ...warnings],
  };
}

/** Tries the choices of columns first, since two files often come from one tool, and then does without them. */
export const readLeniently = (bytes: Uint8Array, others: Columns, settings: Settings) =>
  firstReadable(
    () =>
      readPlacedColumns(
        bytes,
        others,
        withColumns(settings, (key) => key in PLACE_COLUMNS || key in others),
      ),
    () => readPlacedColumns(bytes, others, { ...settings, columns: {} }),
  );

/** The same, into the frame of an earlier table if there is one. */
export async function readBeside(
  bytes: Uint8Array,
  others: Columns,
  settings: Settings,
  beside: Pick<Placed, "projection"> | undefined,
) {
  if (!beside) return readPlacedColumns(bytes, others, settings);
  const places = await readLeniently(bytes, others, {
    ...settings,
    epsg: beside.projection?.epsg ?? settings.epsg,
  });
  requireOneFrame(places, Boolean(beside.projection), "the other positions", settings);
  return places;
}

const COLUMNS: Readonly<Record<string, Columns>> = {
  plain: { id: idColumn() },
  shadowing: {
    shadowing: { header: "shadowing_db", names: ["shadowing", "residual", "shadow fading"], units: DECIBELS },
  },
  transmitter: { id: nameColumn("id", "name", "label"), transmitter: required(TRANSMITTER) },
};

/**
 * Reads places, in metres or in latitude and longitude, with their ids.
 * @example
 * const bytes = new TextEncoder().encode("name,x (km),y (km)\nmast,1.5,0\n");
 * (await readPlaces(bytes)).pointsM; // [[1500, 0]]
 */
export async function readPlaces(bytes: Uint8Array, options: PlaceOptions = {}): Promise<Places> {
  const settings = settingsOf(options, {
    alsoRead: optional(choiceField(["shadowing", "transmitter"])),
    beside: besideField,
  });
  const table = await readBeside(bytes, COLUMNS[settings.alsoRead ?? "plain"], settings, settings.beside);
  const { source, lines, pointsM, projection, texts, columns, warnings } = table;
  return {
    ...{ source, lines, pointsM, projection, warnings },
    ...{ ids: texts.id, transmitterIds: texts.transmitter, shadowingDb: columns.shadowing },
  };
}
