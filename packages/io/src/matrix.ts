import { InputError } from "@shadowfield/core";
import { describeValue, requireKeys } from "@shadowfield/core/parts";
import type { SheetOptions } from "./api.js";
import { isComment, isNumber, separateLabels } from "./matrix-labels.js";
import { isNpy, npyRows } from "./npy.js";
import { type DecimalMark, markShownBy, numeralReader, splitNumeral } from "./numbers.js";
import { type Row, SEPARATORS, splitRows } from "./rows.js";
import { guessedEncoding } from "./text.js";
import { looksLikeJson, readJson } from "./versioned-json.js";
import { firstReadable, pagesOf } from "./workbook.js";

/** A square matrix of finite numbers. Its symmetry is not checked. */
export interface MatrixFile {
  /** The numbers, without any names. */
  readonly rows: number[][];
  /** The names of its rows and columns, if the file has them. */
  readonly labels: readonly string[] | null;
  readonly warnings: readonly string[];
}

/** Without the blanks that end a row, and the columns that are blank throughout. */
function withoutPadding(rows: Row[]): Row[] {
  const isUsed: boolean[] = [];
  for (const { cells } of rows) cells.forEach((cell, j) => (isUsed[j] ||= cell !== ""));
  return rows.map((row) => {
    const last = row.cells.findLastIndex((cell) => cell !== "");
    return { ...row, cells: row.cells.filter((_, j) => j <= last && isUsed[j]) };
  });
}

/** The separator that leaves the most numbers and the fewest cells with digits that are none. */
function rowsIn(text: string): Row[] {
  const split = (part: string, separator: string) =>
    splitRows(part, separator).filter((row) => !isComment(row));
  const scores = SEPARATORS.map((separator) =>
    split(text.slice(0, 100_000), separator)
      .flatMap(({ cells }) => cells)
      .reduce((score, cell) => score + (isNumber(cell) ? 1 : /^[\d+-].*[\s,;|]/.test(cell) ? -1 : 0), 0),
  );
  return withoutPadding(split(text, SEPARATORS[scores.indexOf(Math.max(...scores))]));
}

function requireSquare(rows: readonly (readonly unknown[])[], placeOf: (row: number) => string): void {
  const size = rows.length;
  const uneven = rows.findIndex(({ length }) => length !== size);
  if (uneven < 0) return;
  const { length } = rows[uneven];
  if (rows.every((row) => row.length === length)) {
    const missing = length > size ? `Row ${size + 1}` : `Column ${length + 1}`;
    throw new InputError(
      `${placeOf(-1)} has ${size} × ${length} numbers, and a correlation matrix is square. ${missing} is missing.`,
    );
  }
  // Most rows say how wide the matrix is, unless it is a triangle.
  const common = rows.map((row) => row.length).sort((a, b) => a - b)[size >> 1];
  const width = rows.filter((row) => row.length === common).length > size / 2 ? common : size;
  const index = rows.findIndex((row) => row.length !== width);
  const problem =
    rows[index].length < width
      ? `column ${rows[index].length + 1} is missing`
      : `column ${width + 1} is one too many`;
  throw new InputError(
    `${placeOf(index)}, ${problem}: the matrix is ragged. Give every row ${width} numbers, on both sides of the diagonal.`,
  );
}

function fromText(text: string, { source, decimalMark }: SheetOptions): MatrixFile {
  const all = rowsIn(text);
  const unclosed = all.find((row) => row.unclosed);
  if (unclosed) throw new InputError(`${source}, line ${unclosed.line}: a quote is not closed. Close it.`);
  const warnings: string[] = [];
  const { body, labels } = separateLabels(all, source, warnings);
  const placeOf = (i: number) => (i < 0 ? source : `${source}, line ${body[i].line}: row ${i + 1}`);
  const refusal = (i: number, j: number, problem: string) =>
    new InputError(
      `${placeOf(i)}, column ${j + 1}${body[i].cells[j] ? `, ${describeValue(body[i].cells[j])},` : ""} ${problem}`,
    );
  function numeralAt(i: number, j: number) {
    const numeral = splitNumeral(body[i].cells[j]);
    if (numeral?.unit === "") return numeral;
    throw refusal(
      i,
      j,
      `is ${body[i].cells[j] ? "not a number" : "blank"}. Give a number in every cell, on both sides of the diagonal.`,
    );
  }
  const shown = new Set<DecimalMark | undefined>();
  body.forEach(({ cells }, i) => cells.forEach((_, j) => shown.add(markShownBy(numeralAt(i, j)))));
  requireSquare(
    body.map(({ cells }) => cells),
    placeOf,
  );
  const valueOf = numeralReader(shown, decimalMark);
  const rows = body.map(({ cells }, i) =>
    cells.map((_, j) => {
      const value = valueOf(numeralAt(i, j), (problem) => refusal(i, j, problem));
      if (Number.isFinite(value)) return value;
      throw refusal(i, j, "is not a usable number. Correct it.");
    }),
  );
  return { rows, labels, warnings };
}

function fromPages(bytes: Uint8Array, options: SheetOptions): MatrixFile {
  let isGuessed = false;
  const pages = pagesOf(bytes, options.source, () => (isGuessed = true));
  const warnings: string[] = [];
  const matrix = firstReadable(pages, options, warnings, (text) => fromText(text, options));
  if (isGuessed && matrix.labels) warnings.push(guessedEncoding(options.source));
  return { ...matrix, warnings: [...warnings, ...matrix.warnings] };
}

function fromValues(rows: unknown, source: string): number[][] {
  if (!Array.isArray(rows) || rows.length === 0 || !rows.every(Array.isArray))
    throw new InputError(`${source} holds no matrix. Give a list of rows, such as [[1, 0.5], [0.5, 1]].`);
  requireSquare(rows, (i) => (i < 0 ? source : `${source}: row ${i + 1}`));
  for (const [i, row] of rows.entries()) {
    const j = row.findIndex((value) => !Number.isFinite(value));
    if (j >= 0)
      throw new InputError(
        `${source}: row ${i + 1}, column ${j + 1}, ${describeValue(row[j])}, is not a finite number. Correct it.`,
      );
  }
  return rows;
}

/**
 * Reads a square matrix from delimited text, with or without names, as spreadsheets, pandas, R and MATLAB save it;
 * from an .xlsx workbook; from `.npy`; or from JSON that is a list of rows or has one as `matrix`. A fault is named by row and column.
 */
export function readMatrix(bytes: Uint8Array, options: SheetOptions): MatrixFile {
  const { source } = requireKeys("", options, ["decimalMark", "sheet", "source"]);
  if (isNpy(bytes)) return { rows: fromValues(npyRows(bytes, source), source), labels: null, warnings: [] };
  if (!looksLikeJson(bytes)) return fromPages(bytes, options);
  const { value, warnings } = readJson(bytes, { source: options.source });
  const { matrix = value, labels } = (value ?? {}) as { matrix?: unknown; labels?: unknown };
  const rows = fromValues(matrix, source);
  return {
    rows,
    labels: Array.isArray(labels) && labels.length === rows.length ? labels.map(String) : null,
    warnings,
  };
}
