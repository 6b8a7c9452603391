// A table of readings, with the columns of any joined one beside its own.
import { InputError } from "@shadowfield/core";
import { describeValue, suggestName } from "@shadowfield/core/parts";
import { type ColumnSpec, LENGTH_UNITS, POWER_UNITS, type Table } from "@shadowfield/io";
import { sourceName } from "../files.js";
import { PLACE_COLUMNS } from "../places.js";
import { readColumns } from "../positions.js";
import type { ReadingFlags } from "./commands.js";

const LEVEL_NAMES = [
  "rss",
  "rssi",
  "rsrp",
  "rscp",
  "rxlev",
  "rx level",
  "rx",
  "prx",
  "pr",
  "level",
  "signal",
  "signal level",
  "signal strength",
  "power",
  "rx power",
  "received power",
  "mean",
  "mean rssi",
  "avg rssi",
  "dbm",
];
const end = (header: string, ...names: string[]): ColumnSpec => ({
  header,
  names: [header, ...names],
  isText: true,
});

export const LEVEL: ColumnSpec = {
  header: "rss_dbm",
  names: LEVEL_NAMES,
  units: POWER_UNITS,
  mayBeMissing: true,
};

export const ENDS = {
  a: end("a", "from", "tx", "sender", "source", "node a", "tx id"),
  b: end("b", "to", "rx", "receiver", "target", "node b", "rx id"),
};

export const DISTANCE: ColumnSpec = {
  header: "distance_m",
  names: ["distance", "dist", "d", "range", "separation"],
  units: LENGTH_UNITS,
};

export const LOSS: ColumnSpec = {
  header: "path_loss_db",
  names: ["path loss", "loss", "pl", "attenuation"],
  units: { db: (value) => value },
};

const lenient = (columns: Readonly<Record<string, ColumnSpec>>) =>
  Object.fromEntries(Object.entries(columns).map(([key, spec]) => [key, { ...spec, mayBeMissing: true }]));
const PLACES_ONLY = lenient({
  ...PLACE_COLUMNS,
  distance: DISTANCE,
  ...ENDS,
});
const COLUMNS = lenient({
  ...PLACES_ONLY,
  rss: LEVEL,
  loss: LOSS,
});

/** Columns that are taken if they are there, by the first header that fits. */
const EXTRAS = {
  transmitter: /^(transmitter|tx|sensor|receiver|gateway|anchor|beacon|ap|bssid|site|cell|pci)(id|name)?$/,
  time: /^(time|timestamp|datetime|utc|t)(s|utc)?$/,
  channel: /^(channel|chan|ch|earfcn|arfcn|freq|frequency)(mhz)?$/,
  bearing: /^(bearing|azimuth|orientation)(deg)?$/,
  condition: /^(los|path|condition|lineofsight)$/,
  samples: /^(samples|packets|count)$/,
  network: /^(network|deployment|run)(id)?$/,
};
export type Extra = keyof typeof EXTRAS;

const PLACES = [
  ["x", "y"],
  ["lat", "lon"],
];
const WHERE = [
  ...PLACES.map((place) => [...place, "distance"]),
  ...PLACES,
  ["a", "b", "distance"],
  ["distance"],
  ["a", "b"],
];

const plain = (header: string) => header.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

function placeOf({ headers }: Table<string>, name: string): number {
  const index = headers.findIndex((header) => plain(header) === plain(name));
  return index >= 0 ? index : /^\d+$/.test(name) && Number(name) <= headers.length ? Number(name) - 1 : -1;
}

/** For each row of `table`, the row of `path` with the same value in the table's first column. */
async function joinedTo(table: Table<string>, path: string, flags: ReadingFlags) {
  const key = { ...end(table.headers[0]), mayBeMissing: true };
  const other = await readColumns<string>(
    path,
    { ...lenient(PLACE_COLUMNS), key },
    { decimal: flags.decimal },
    [...PLACES, []],
  );
  const rows = new Map<string, number>();
  other.texts.key?.forEach((value, row) => {
    if (rows.has(value))
      throw new InputError(
        `${sourceName(path)}, line ${other.lines[row]}: ${key.header} ${describeValue(value)} is there twice, so it cannot be joined on.`,
      );
    rows.set(value, row);
  });
  return { other, rows: table.cellsIn(0).map((value) => rows.get(value) ?? -1) };
}

/** @param needsPlace - Refuses a table that says nothing of where its readings were taken. */
export async function readSheet(path: string, flags: ReadingFlags, needsPlace: boolean) {
  const chosen = new Map(flags.column);
  const own = { ...flags, column: flags.column?.filter(([key]) => !Object.hasOwn(EXTRAS, key)) };
  const withLevel = [["rss"], ["loss"]].flatMap((level) =>
    [...WHERE, ...(needsPlace && !flags.join ? [] : [[]])].map((where) => [...where, ...level]),
  );
  const sets = flags.wide
    ? WHERE
    : [
        ["x", "y", "rss"],
        ["lat", "lon", "rss"],
        ["distance", "rss"],
      ].flatMap((usual) => withLevel.filter((set) => usual.every((key) => set.includes(key))));
  const table = await readColumns<string>(
    path,
    flags.wide ? PLACES_ONLY : COLUMNS,
    own,
    flags.wide ? sets : [...new Set([...sets, ...withLevel]), ...(flags.transmitters ? PLACES : [])],
  );
  const join = flags.join === undefined ? undefined : await joinedTo(table, flags.join, flags);

  function cellsNamed(name: string, flag: string): string[] {
    if (placeOf(table, name) >= 0) return table.cellsIn(placeOf(table, name));
    const cells = join && placeOf(join.other, name) >= 0 && join.other.cellsIn(placeOf(join.other, name));
    if (cells) return join.rows.map((row) => cells[row] ?? "");
    throw new InputError(
      `${flag}: ${sourceName(path)} has no column ${describeValue(name)}. ${suggestName(name, [...table.headers, ...(join?.other.headers ?? [])].slice(0, 40))}`,
    );
  }
  function extra(key: Extra): string[] | undefined {
    const name = chosen.get(key) ?? table.otherHeaders.find((header) => EXTRAS[key].test(plain(header)));
    return name === undefined ? undefined : cellsNamed(name, `--column ${key}`);
  }
  const tests = (flags.where ?? []).map(([name, value]) => ({
    cells: cellsNamed(name, "--where"),
    values: [value, ...value.split(",")],
  }));
  const matches = (cell: string, value: string) =>
    cell === value || (cell !== "" && Number(cell) === Number(value));
  const wanted = [...table.lines.keys()].filter((i) =>
    tests.every(({ cells, values }) => values.some((value) => matches(cells[i], value))),
  );
  if (wanted.length === 0)
    throw new InputError(
      `No row of ${sourceName(path)} meets --where. Its column holds, for one, ${describeValue(tests[0].cells[0])}.`,
    );
  const joined = Object.entries(join && !table.columns.x && !table.columns.lat ? join.other.columns : {}).map(
    ([key, values]) => [key, Float64Array.from(join?.rows ?? [], (row) => values?.[row] ?? NaN)],
  );
  const columns: Table<string>["columns"] = { ...table.columns, ...Object.fromEntries(joined) };
  const isExtra = (header: string) =>
    Object.values(EXTRAS).some((pattern) => pattern.test(plain(header))) ||
    [...chosen.values()].includes(header);
  return {
    table,
    columns,
    wanted,
    extra,
    isExtra,
    warnings: [...table.warnings, ...(join?.other.warnings ?? [])],
  };
}

export type Sheet = Awaited<ReturnType<typeof readSheet>>;
