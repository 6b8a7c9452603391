import { InputError } from "@shadowfield/core";
import { describeValue, requireKeys, suggestName } from "@shadowfield/core/parts";
import { SHEET_KEYS, type SheetOptions } from "./api.js";
import { cellError, cellReader } from "./cells.js";
import { type ColumnSpec, trailingUnit } from "./columns.js";
import { findStructure, type Located, numeric, type Structure } from "./header.js";
import { PLAIN, splitNumeral } from "./numbers.js";
import { type Row, splitRows } from "./rows.js";
import { guessedEncoding } from "./text.js";
import { firstReadable, pagesOf } from "./workbook.js";

/** What to read from a table. */
export interface TableOptions<Key extends string> extends SheetOptions {
  /** The columns that are wanted, under the keys that the result then uses. */
  readonly columns: Readonly<Record<Key, ColumnSpec>>;
  /** Sets of columns of which the file needs only one, such as x and y, or latitude and longitude. The first found is read. */
  readonly oneOf?: readonly (readonly Key[])[];
  /** The user's own choice of columns, by header or by number from 1. */
  readonly chosen?: Readonly<Partial<Record<Key, string | number>>>;
  /** Cells that mean no value, in the columns that may lack one. */
  readonly missing?: readonly string[];
  /** Given the headers and the place of each wanted column, returns a test of a row's cells. A row that fails it is not read. */
  readonly rowFilter?: (
    layout: Pick<Table<Key>, "headers" | "indices">,
  ) => (cells: readonly string[], line: number) => boolean;
}

/** The numbers of a table. */
export interface Table<Key extends string> {
  /** Each wanted column in its base unit. An optional one that the file lacks is absent. */
  readonly columns: Readonly<Partial<Record<Key, Float64Array>>>;
  /** Each wanted column of names. */
  readonly texts: Readonly<Partial<Record<Key, readonly string[]>>>;
  /** The line of the file that each row came from. */
  readonly lines: readonly number[];
  /** Headers of the columns that were not read. */
  readonly otherHeaders: readonly string[];
  /** Every column's header; in a table without any, its number from 1. */
  readonly headers: readonly string[];
  /** The place in `headers` of each wanted column that the file has. */
  readonly indices: Readonly<Partial<Record<Key, number>>>;
  /** The cells of any column, by its place in `headers`. */
  cellsIn(index: number): string[];
  /** The same as numbers. */
  numbersIn(index: number, spec: Pick<ColumnSpec, "units" | "mayBeMissing">): Float64Array;
  readonly warnings: readonly string[];
}

const SUMMARY_LABEL = /^(grand |sub)?(totals?|sum|average|mean):?$/i;

/** A spreadsheet's error, such as #DIV/0!, is a cell that went wrong and no comment. */
const isComment = (cell: string) =>
  cell.startsWith("#") && !/^#(N\/[AD]|NV|[\p{Lu}/0_¡¿]{3,}[!?])$/u.test(cell);

function dataRows(
  text: string,
  { separator, header, firstDataLine, width, columns }: Structure,
  source: string,
  warnings: string[],
): Row[] {
  const headerText = header?.cells.join("\n");
  const skipped: number[] = [];
  const needed = numeric(columns).filter(({ spec }) => !spec.optional);
  const rows = splitRows(text, separator).filter(({ line, cells, unclosed }) => {
    if (line < firstDataLine || cells[0].startsWith("```")) return false;
    if (unclosed)
      throw new InputError(
        `${source}, line ${line}: a quote is not closed where its cell ends. Close it, or double a quote inside the cell.`,
      );
    const hasNumbers = needed.every(
      ({ index }) => PLAIN.test(cells[index] ?? "") || splitNumeral(cells[index] ?? ""),
    );
    // "#12" may be a row's name, so a row with all its numbers is never a comment.
    if (
      hasNumbers && needed.length > 0
        ? SUMMARY_LABEL.test(cells[0])
        : isComment(cells[0]) || SUMMARY_LABEL.test(cells[0]) || cells.join("\n") === headerText
    ) {
      skipped.push(line);
      return false;
    }
    if (cells.length <= width || cells.slice(width).every((cell) => cell === "")) return true;
    throw new InputError(
      `${source}, line ${line} has ${cells.length} cells, where the table has ${width} columns. Put quotes around a cell that holds the separator, such as a decimal comma.`,
    );
  });
  if (skipped.length > 0) {
    const lines = skipped.slice(0, 10).join(", ") + (skipped.length > 10 ? ", …" : "");
    warnings.push(
      `${source}: skipped ${skipped.length} ${skipped.length === 1 ? "comment, total or repeated header, on line" : "comments, totals or repeated headers, on lines"} ${lines}.`,
    );
  }
  if (rows.length === 0) throw new InputError(`${source} has a header but no rows of data.`);
  return rows;
}

/**
 * Reads columns from a table as people save them: comma, semicolon, tab, bar or space separated, in UTF-8,
 * UTF-16 or Windows-1252, or an .xlsx workbook; with title rows, quotes, decimal commas and units. It never guesses at a value: a blank,
 * or a number that could be read two ways, is refused by line and column.
 * @example
 * const bytes = new TextEncoder().encode("Site;X (km)\nA;1,5\n");
 * const x = { header: "x_m", names: ["x"], units: LENGTH_UNITS };
 * readTable(bytes, { source: "nodes.csv", columns: { x } }).columns.x; // [1500]
 */
export function readTable<Key extends string>(bytes: Uint8Array, options: TableOptions<Key>): Table<Key> {
  const { source, chosen } = requireKeys("", options, [
    ...SHEET_KEYS,
    "columns",
    "oneOf",
    "chosen",
    "missing",
    "rowFilter",
  ]);
  const keys = Object.keys(options.columns) as Key[];
  const stray = Object.keys(chosen ?? {}).find((key) => !keys.includes(key as Key));
  if (stray !== undefined)
    throw new InputError(`There is no column ${describeValue(stray)} to choose. ${suggestName(stray, keys)}`);
  let isGuessed = false;
  const pages = pagesOf(bytes, source, () => (isGuessed = true));
  const { oneOf = [[]] } = options;
  const picked = oneOf.filter((set) =>
    oneOf.flat().every((key) => chosen?.[key] === undefined || set.includes(key)),
  );
  const choices = (picked.length > 0 ? picked : oneOf).map((set) =>
    keys
      .filter((key) => set.includes(key) || !oneOf.flat().includes(key))
      .map((key) => ({ key, spec: options.columns[key], chosen: chosen?.[key] })),
  );
  const warnings: string[] = [];
  const { text, structure } = firstReadable(pages, options, warnings, (text) => ({
    text,
    structure: findStructure(text, choices, source),
  }));
  const numbers = numeric(structure.columns);
  const named = structure.header?.cells.slice(-structure.width);
  const headers = Array.from({ length: structure.width }, (_, index) => named?.[index] || String(index + 1));
  const indices = Object.fromEntries(
    structure.columns.map(({ key, index }) => [key, index]),
  ) as Table<Key>["indices"];
  const isKept = options.rowFilter?.({ headers, indices });
  const all = dataRows(text, structure, source, warnings);
  const rows = isKept ? all.filter(({ cells, line }) => isKept(cells, line)) : all;

  const numbersOf = cellReader(rows, numbers, options);

  function textAt(row: Row, column: Located): string {
    if (row.cells[column.index] || column.spec.mayBeMissing) return row.cells[column.index] ?? "";
    throw cellError(source, row, column, "is blank. Give a name, or remove the row.");
  }
  const texts = structure.columns
    .filter(({ spec }) => spec.isText)
    .map((column) => [column.key, rows.map((row) => textAt(row, column))] as const);
  if (isGuessed && texts.some(([, names]) => names.some((name) => /[^ -~]/.test(name))))
    warnings.push(guessedEncoding(source));

  const read = structure.columns.map(({ index }) => index);
  return {
    columns: Object.fromEntries(
      numbers.map((column) => [column.key, numbersOf(column)]),
    ) as Table<Key>["columns"],
    texts: Object.fromEntries<readonly string[]>(texts) as Table<Key>["texts"],
    lines: rows.map(({ line }) => line),
    otherHeaders: named?.filter((header, index) => header !== "" && !read.includes(index)) ?? [],
    headers,
    indices,
    cellsIn: (index) => rows.map(({ cells }) => cells[index] ?? ""),
    numbersIn: (index, spec) =>
      numbersOf({ index, spec, label: headers[index], unit: trailingUnit(headers[index], spec) }),
    warnings,
  };
}
