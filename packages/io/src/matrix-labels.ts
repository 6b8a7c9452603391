import { InputError } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import { splitNumeral } from "./numbers.js";
import type { Row } from "./rows.js";

export const isNumber = (cell: string) => splitNumeral(cell)?.unit === "";

/** What programs write in place of a number. Such a cell is a fault in the matrix, never a name or a comment. */
const isMissing = (cell: string) => /^([+-]?(nan|inf|infinity)|#?n\/?a|null|none|#[a-z/0]+[!?])$/i.test(cell);

export const isComment = ({ cells }: Row) => /^([#%]|```)/.test(cells[0]) && !isMissing(cells[0]);

const isName = (cell: string) => !isNumber(cell) && !isMissing(cell);

const areIds = (cells: readonly string[]) =>
  cells.length > 1 && cells.every((cell) => /^\d+$/.test(cell)) && new Set(cells).size === cells.length;

const isCounting = (cells: readonly string[]) =>
  areIds(cells) && Number(cells[0]) < 2 && cells.every((cell, i) => Number(cell) === Number(cells[0]) + i);

const firstCells = (rows: readonly Row[]) => rows.map(({ cells }) => cells[0]);

/** Numbers count as names only where the shape leaves no doubt: pandas writes them so, with or without its index. */
function startsWithNumberedHeader([{ cells }, ...rest]: readonly Row[]): boolean {
  if (cells.length === rest.length) return isCounting(cells);
  return (
    cells.length === rest.length + 1 && isName(cells[0]) && areIds(cells.slice(1)) && areIds(firstCells(rest))
  );
}

function requireSameOrder(rowNames: readonly string[], columnNames: readonly string[], source: string): void {
  const index = rowNames.findIndex((name, i) => name !== columnNames[i]);
  if (index < 0 || !rowNames.every((name) => columnNames.includes(name))) return;
  throw new InputError(
    `${source}: row ${index + 1} is ${describeValue(rowNames[index])}, but column ${index + 1} is ${describeValue(columnNames[index])}. Put the rows and the columns in the same order.`,
  );
}

/** Sets aside titles, a header and a column of names. */
export function separateLabels(
  rows: readonly Row[],
  source: string,
  warnings: string[],
): { body: Row[]; labels: readonly string[] | null } {
  let first = rows.findIndex(({ cells }) => !cells.every(isName));
  if (first < 0)
    throw new InputError(`${source} holds no row of numbers. Give a square matrix, one row to a line.`);
  if (startsWithNumberedHeader(rows.slice(first)))
    warnings.push(
      `${source}: the numbers on line ${rows[first++].line} were taken as the names of the columns.`,
    );
  const body = rows.slice(first);
  const header = rows[first - 1]?.cells ?? [];
  const columnNames = [0, 1].includes(header.length - body.length) ? header.slice(-body.length) : null;
  const names = firstCells(body);
  const isWide = body.every(({ cells }) => cells.length === body.length + 1);
  const isNumbered = isWide && (columnNames ? areIds(names) : isCounting(names));
  if (!isNumbered && !names.every((name) => name !== "" && isName(name)))
    return { body, labels: columnNames };
  if (columnNames) requireSameOrder(names, columnNames, source);
  else if (isNumbered) warnings.push(`${source}: the first column was taken as the names of the rows.`);
  return { body: body.map((row) => ({ ...row, cells: row.cells.slice(1) })), labels: names };
}
