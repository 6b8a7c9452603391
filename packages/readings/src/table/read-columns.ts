import { isInputError } from "@shadowfield/core";
import { counted, linesText } from "@shadowfield/core/parts";
import { type ColumnSpec, readTable, type Table, type TableOptions } from "@shadowfield/io";
import type { ReadingOptions } from "../api.js";
import { indexOfHeader, isAnyOf, noRowMeets, noSuchColumn } from "./filter.js";
import { bytesField, optionError, type Settings, settingsOf } from "./options.js";

/** Columns under the keys that a reader knows them by. */
export type Columns = Readonly<Record<string, ColumnSpec>>;

export interface ColumnChoice {
  /** Sets of columns of which the file needs only one. */
  readonly oneOf?: readonly (readonly string[])[];
  /** The option that `where` came as. */
  readonly filterOption?: string;
}

/** Reads the rows that meet the filter, and skips those with a marker in place of a number that they need. */
export function readColumns(
  bytes: Uint8Array,
  columns: Columns,
  settings: Settings,
  { oneOf, filterOption = "where" }: ColumnChoice = {},
): Table<string> {
  const { source, sheet, decimalMark, where = {} } = settings;
  const missing = settings.missing?.map(String);
  const marked: number[] = [];
  let example: string | undefined;
  const rowFilter: TableOptions<string>["rowFilter"] = ({ headers, indices }) => {
    const tests = Object.entries(where).map(([name, values]) => {
      if (indexOfHeader(headers, name) < 0) throw noSuchColumn(settings, filterOption, name, headers);
      return { index: indexOfHeader(headers, name), values };
    });
    const needed = Object.entries(indices).flatMap(([key, index]) =>
      columns[key].isText || columns[key].mayBeMissing ? [] : Number(index),
    );
    return (cells, line) => {
      example ??= cells[tests[0]?.index];
      if (!tests.every(({ index, values }) => isAnyOf(cells[index] ?? "", values))) return false;
      const isMarked = missing !== undefined && needed.some((index) => isAnyOf(cells[index] ?? "", missing));
      if (isMarked) marked.push(line);
      return !isMarked;
    };
  };
  const chosen = Object.fromEntries(
    Object.entries(settings.columns).map(([key, value]) => [
      key,
      /^\d+$/.test(String(value)) ? Number(value) : value,
    ]),
  );
  const table = readTable(bytesField.read(bytes, "bytes"), {
    ...{ source, sheet, decimalMark, columns, chosen, oneOf, missing },
    rowFilter: (missing ?? settings.where) && rowFilter,
  });
  if (table.lines.length === 0)
    throw marked.length > 0
      ? optionError(settings, "missing", ` leaves no row of ${source}: each lacks a value that it needs.`)
      : noRowMeets(settings, filterOption, example);
  if (marked.length === 0) return table;
  const warning = `${source}: skipped ${counted(marked.length, "row")} with a missing value, on ${linesText(marked)}.`;
  return { ...table, warnings: [...table.warnings, warning] };
}

/** True for the refusal of a table that lacks a column which is needed. */
export const isMissingColumn = (error: unknown) => isInputError(error) && error.path[0] === "columns";

/** Tries each way of reading in turn. If all are refused, the last one's refusal stands. */
export async function firstReadable<T>(...[first, ...others]: (() => T | Promise<T>)[]): Promise<T> {
  try {
    return await first();
  } catch (error) {
    if (!isInputError(error) || others.length === 0) throw error;
    return firstReadable(...others);
  }
}

/** Reads columns of numbers or names that need no more meaning than their headers and units give. */
export const readPlainTable = (bytes: Uint8Array, columns: Columns, options: ReadingOptions = {}) =>
  readColumns(bytes, columns, settingsOf(options, {}));
