// A table of readings, with the columns of any joined one beside its own.
import { InputError } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import type { Table } from "@shadowfield/io";
import type { InputFile } from "../api.js";
import { indexOfHeader, isAnyOf, noRowMeets, noSuchColumn } from "../table/filter.js";
import {
  ATTRIBUTES,
  DISTANCE,
  ENDS,
  isHeaderOf,
  lenient,
  LEVEL,
  LOSS,
  PLACE_COLUMNS,
  PLACES,
} from "../table/headers.js";
import { forSecondFile, type Settings, withColumns } from "../table/options.js";
import { readColumns } from "../table/read-columns.js";
import type { SurveySettings } from "./options.js";

const PLACES_ONLY = lenient({ ...PLACE_COLUMNS, distance: DISTANCE, ...ENDS });
const COLUMNS = lenient({ ...PLACES_ONLY, rss: LEVEL, loss: LOSS });

/** The ways to say where a reading was taken. */
const WHERE = [
  ...PLACES.map((place) => [...place, "distance"]),
  ...PLACES,
  ["a", "b", "distance"],
  ["distance"],
  ["a", "b"],
];

export type Attribute = keyof typeof ATTRIBUTES;

/** The sets of columns that will do, the usual ones first. */
function columnSets({ wide, join, purpose, transmitters }: SurveySettings): string[][] {
  if (wide) return WHERE;
  const mayLackPlaces = purpose === "audit" || join;
  const withLevel = ["rss", "loss"].flatMap((level) =>
    [...WHERE, ...(mayLackPlaces ? [[]] : [])].map((where) => [...where, level]),
  );
  const usual = [...PLACES, ["distance"]].flatMap((place) =>
    withLevel.filter((set) => [...place, "rss"].every((key) => set.includes(key))),
  );
  return [...new Set([...usual, ...withLevel]), ...(transmitters ? PLACES : [])];
}

/** For each row of `table`, the row of `file` with the same value in the table's first column. */
function joinedTo(table: Table<string>, file: InputFile, settings: Settings) {
  const [header] = table.headers;
  const key = { header, names: [header], isText: true, mayBeMissing: true };
  const own = { ...forSecondFile(file, settings), columns: {} };
  const other = readColumns(file.bytes, { ...lenient(PLACE_COLUMNS), key }, own, { oneOf: [...PLACES, []] });
  const rows = new Map<string, number>();
  other.texts.key?.forEach((value, row) => {
    if (rows.has(value))
      throw new InputError(
        `${file.source}, line ${other.lines[row]}: ${header} ${describeValue(value)} is there twice, so it cannot be joined on.`,
      );
    rows.set(value, row);
  });
  return { other, rows: table.cellsIn(0).map((value) => rows.get(value) ?? -1) };
}

export function readSheet(bytes: Uint8Array, settings: SurveySettings) {
  const own = withColumns(settings, (key) => !Object.hasOwn(ATTRIBUTES, key));
  // A filter may test the joined table, and then waits for it.
  const laterTests = Object.entries((settings.join && settings.where) ?? {});
  const table = readColumns(
    bytes,
    settings.wide ? PLACES_ONLY : COLUMNS,
    settings.join ? { ...own, where: undefined } : own,
    {
      oneOf: columnSets(settings),
    },
  );
  const join = settings.join && joinedTo(table, settings.join, settings);

  function cellsNamed(name: string, option: string): string[] {
    const [here, there] = [table, join?.other].map((one) => indexOfHeader(one?.headers ?? [], name));
    if (here >= 0) return table.cellsIn(here);
    if (!join || there < 0)
      throw noSuchColumn(settings, option, name, [...table.headers, ...(join?.other.headers ?? [])]);
    const cells = join.other.cellsIn(there);
    return join.rows.map((row) => cells[row] ?? "");
  }
  /** The cells of the column that was chosen for it, or else of the first that fits. */
  function attribute(key: Attribute): string[] | undefined {
    const name =
      settings.columns[key] ?? table.otherHeaders.find((header) => isHeaderOf(ATTRIBUTES[key], header));
    return name === undefined ? undefined : cellsNamed(String(name), `columns.${key}`);
  }
  const tests = laterTests.map(([name, values]) => ({ cells: cellsNamed(name, "where"), values }));
  const wanted = [...table.lines.keys()].filter((i) =>
    tests.every(({ cells, values }) => isAnyOf(cells[i], values)),
  );
  if (wanted.length === 0) throw noRowMeets(settings, "where", tests[0].cells[0]);
  const joined = Object.entries(join && !table.columns.x && !table.columns.lat ? join.other.columns : {}).map(
    ([key, values]) => [key, Float64Array.from(join?.rows ?? [], (row) => values?.[row] ?? NaN)],
  );
  const columns: Table<string>["columns"] = { ...table.columns, ...Object.fromEntries(joined) };
  return {
    table,
    columns,
    wanted,
    attribute,
    warnings: [...table.warnings, ...(join?.other.warnings ?? [])],
  };
}

export type Sheet = ReturnType<typeof readSheet>;
