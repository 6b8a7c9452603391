// Finds the columns of a table of scans.
import { InputError } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import {
  LEVEL,
  nameColumn,
  PLACE_COLUMNS,
  PLACES,
  required,
  TRANSMITTER,
  withIds,
} from "../table/headers.js";
import { type Settings, withColumns } from "../table/options.js";
import { type Columns, firstReadable, isMissingColumn, readColumns } from "../table/read-columns.js";
import type { ScanSettings } from "./options.js";

export const LABELS = {
  id: nameColumn(...withIds("id", "scan", "sample", "fingerprint", "query")),
  floor: nameColumn(...withIds("floor", "storey")),
  building: nameColumn(...withIds("building")),
};

const COLUMNS: Columns = { ...PLACE_COLUMNS, ...LABELS, transmitter: required(TRANSMITTER), rss: LEVEL };
const LONG = ["transmitter", "rss"];
const LONG_WITH_PLACES = PLACES.map((place) => [...place, ...LONG]);
const MOST_ANCHORS = 8;

/** "01" and "1.0" are one floor. */
export const labelOf = (cell: string) =>
  /^[+-]?\d{1,9}([.,]0+)?$/.test(cell) ? String(parseInt(cell, 10)) : cell;

/** A survey, or queries that are their own truth: it must have places. */
export const readPlacedTable = (bytes: Uint8Array, settings: Settings, filterOption?: string) =>
  readColumns(bytes, COLUMNS, settings, { oneOf: [...LONG_WITH_PLACES, ...PLACES], filterOption });

/** Tries the survey's choice of columns, since both files often come from one tool, and then less and less of it. */
function readWithFewerChoices(bytes: Uint8Array, columns: Columns, settings: Settings, oneOf?: string[][]) {
  const read = (isKept: (key: string) => boolean) => () =>
    readColumns(
      bytes,
      columns,
      { ...withColumns(settings, isKept), sheet: undefined },
      { oneOf, filterOption: "queryWhere" },
    );
  const tries = [
    read((key) => key in columns),
    read((key) => key in columns && !(key in PLACE_COLUMNS)),
    read(() => false),
  ];
  return firstReadable(...tries.slice(0, Object.keys(settings.columns).length > 0 ? undefined : 1));
}

export const readReadingsTable = (bytes: Uint8Array, settings: Settings) =>
  readWithFewerChoices(
    bytes,
    { id: required(LABELS.id), transmitter: COLUMNS.transmitter, rss: LEVEL },
    settings,
  );

/** Queries need no places, so the header of a wide table is known by a transmitter of the survey. */
export async function readQueryTable(
  bytes: Uint8Array,
  transmitters: readonly string[],
  settings: ScanSettings,
) {
  if (settings.readings) return readWithFewerChoices(bytes, { id: required(LABELS.id) }, settings);
  const head = new TextDecoder().decode(bytes.subarray(0, 1e5)).replaceAll("\0", "");
  const anchors = transmitters
    .toSorted((a, b) => Number(head.includes(b)) - Number(head.includes(a)))
    .slice(0, MOST_ANCHORS)
    .map((name) => [`level of ${name}`, { ...LEVEL, header: name, names: [name] }] as const);
  const { x, y, lat, lon, id, transmitter, rss } = COLUMNS;
  const columns = { x, y, lat, lon, id, transmitter, rss, ...Object.fromEntries(anchors) };
  const oneOf = [...LONG_WITH_PLACES, LONG, ...anchors.map(([key]) => [key])];
  return readWithFewerChoices(bytes, columns, settings, oneOf).catch((error) => {
    if (!isMissingColumn(error)) throw error;
    throw new InputError(
      `${settings.source} has no column named after a transmitter of the survey, such as ${describeValue(transmitters[0])}, nor the columns transmitter and rss_dbm. Give it the survey's headers.`,
    );
  });
}
