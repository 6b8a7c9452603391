// Finds the columns of a table of scans.
import { InputError, isInputError } from "@shadowfield/core";
import { describeValue, suggestName } from "@shadowfield/core/parts";
import type { ColumnSpec, Table } from "@shadowfield/io";
import { readInput, sourceName } from "../../files.js";
import type { Assignment } from "../../flags.js";
import { PLACE_COLUMNS } from "../../places.js";
import { readColumns } from "../../positions.js";
import { LEVEL } from "../../survey/sheet.js";
import type { FingerprintFlags } from "./command.js";

const text = (...names: string[]): ColumnSpec => ({
  header: names[0],
  names: names.flatMap((name) => [name, `${name} id`]),
  isText: true,
  optional: true,
});

export const LABELS = {
  id: text("id", "scan", "sample", "fingerprint", "query"),
  floor: text("floor", "storey"),
  building: text("building"),
};

const COLUMNS: Readonly<Record<string, ColumnSpec>> = {
  ...PLACE_COLUMNS,
  ...LABELS,
  transmitter: {
    ...text(
      "transmitter",
      "ap",
      "bssid",
      "mac",
      "beacon",
      "sensor",
      "receiver",
      "gateway",
      "anchor",
      "tx",
      "cell",
    ),
    optional: false,
  },
  rss: LEVEL,
};

const PLACES = [
  ["x", "y"],
  ["lat", "lon"],
];
const LONG = ["transmitter", "rss"];
const MOST_ANCHORS = 8;

/** A survey, or queries that are their own truth: it must have places. */
export const readPlacedTable = (path: string, flags: FingerprintFlags) =>
  readColumns(path, COLUMNS, flags, [...PLACES.map((place) => [...place, ...LONG]), ...PLACES]);

/** Tries the survey's choice of columns, since both files often come from one tool, and then less and less of it. */
async function readLeniently(
  path: string,
  columns: Readonly<Record<string, ColumnSpec>>,
  sets: string[][],
  flags: FingerprintFlags,
) {
  const read = (isKept: (key: string) => boolean) =>
    readColumns(
      path,
      columns,
      { ...flags, sheet: undefined, column: flags.column?.filter(([key]) => isKept(key)) },
      sets,
    );
  const orElse = (isKept: (key: string) => boolean) => (error: unknown) =>
    isInputError(error) && flags.column ? read(isKept) : Promise.reject(error);
  return read((key) => key in columns)
    .catch(orElse((key) => key in columns && !(key in PLACE_COLUMNS)))
    .catch(orElse(() => false));
}

export const readReadingsTable = (path: string, flags: FingerprintFlags) =>
  readLeniently(
    path,
    { id: { ...LABELS.id, optional: false }, transmitter: COLUMNS.transmitter, rss: LEVEL },
    [[]],
    flags,
  );

/** Queries need no places, so the header of a wide table is known by a transmitter of the survey. */
export async function readQueryTable(path: string, transmitters: readonly string[], flags: FingerprintFlags) {
  if (flags.readings !== undefined)
    return readLeniently(path, { id: { ...LABELS.id, optional: false } }, [[]], flags);
  const head = Buffer.from((await readInput(path)).subarray(0, 1e5))
    .toString()
    .replaceAll("\0", "");
  const anchors = transmitters
    .toSorted((a, b) => Number(head.includes(b)) - Number(head.includes(a)))
    .slice(0, MOST_ANCHORS)
    .map((name) => [`level of ${name}`, { ...LEVEL, header: name, names: [name] }] as const);
  const { x, y, lat, lon, id, transmitter, rss } = COLUMNS;
  return readLeniently(
    path,
    { x, y, lat, lon, id, transmitter, rss, ...Object.fromEntries(anchors) },
    [...PLACES.map((place) => [...place, ...LONG]), LONG, ...anchors.map(([key]) => [key])],
    flags,
  ).catch((error) => {
    if (!isInputError(error) || !/ has no column /.test(error.message)) throw error;
    throw new InputError(
      `${sourceName(path)} has no column named after a transmitter of the survey, such as ${describeValue(transmitters[0])}, nor the columns transmitter and rss_dbm. Give it the survey's headers.`,
    );
  });
}

export const plain = (header: string) =>
  header
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/** The rows that meet every `header=value,…`. */
export function rowsWhere(
  table: Table<string>,
  tests: readonly Assignment[] = [],
  flag: string,
  source: string,
): number[] {
  const rows = tests.reduce(
    (kept, [name, wanted]) => {
      const index = table.headers.findIndex((header) => plain(header) === plain(name));
      if (index < 0)
        throw new InputError(
          `${flag}: ${source} has no column ${describeValue(name)}. ${suggestName(name, table.headers.slice(0, 40))}`,
        );
      const [cells, values] = [table.cellsIn(index), [wanted, ...wanted.split(",")]];
      return kept.filter((row) =>
        values.some(
          (value) => cells[row] === value || (cells[row] !== "" && Number(cells[row]) === Number(value)),
        ),
      );
    },
    [...table.lines.keys()],
  );
  if (rows.length > 0) return rows;
  throw new InputError(`No row of ${source} meets ${flag}. Check the value's spelling.`);
}
