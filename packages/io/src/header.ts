import { InputError } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import { type ColumnSpec, normalized, percentIn, trailingUnit, unitInHeader } from "./columns.js";
import { splitNumeral } from "./numbers.js";
import { type Row, SEPARATORS, splitRows } from "./rows.js";

/** A wanted column, and the header or number from 1 by which the user has named it. */
export interface Wanted {
  readonly key: string;
  readonly spec: ColumnSpec;
  readonly chosen?: string | number;
}

/** A wanted column, found. */
export interface Located extends Wanted {
  readonly index: number;
  readonly label: string;
  readonly unit: string;
}

/** How a file is laid out. */
export interface Structure {
  readonly separator: string;
  /** Absent in a file whose columns are all chosen by number and that starts with data. */
  readonly header?: Row;
  readonly firstDataLine: number;
  readonly width: number;
  readonly columns: readonly Located[];
}

/** Titles and notes may take this many lines before the header. */
const HEAD_LINES = 200;

function locate(cells: readonly string[], wanted: Wanted): Located[] {
  const { spec, chosen } = wanted;
  return cells.flatMap((label, index) => {
    const isChosen =
      typeof chosen === "number"
        ? chosen === index + 1
        : chosen !== undefined && normalized(chosen) === normalized(label);
    const unit = isChosen
      ? (unitInHeader(label, spec) ?? trailingUnit(label, spec))
      : chosen === undefined
        ? unitInHeader(label, spec)
        : undefined;
    return unit === undefined ? [] : [{ ...wanted, index, label, unit }];
  });
}

function bestRanked(found: readonly Located[]): readonly Located[] {
  if (found.length < 2 || !found[0].spec.isRanked) return found;
  const rankOf = ({ spec, label }: Located) => spec.names.map(normalized).indexOf(normalized(label));
  const best = Math.min(...found.map(rankOf));
  return found.filter((column) => rankOf(column) === best);
}

/** The columns that hold numbers. */
export const numeric = <Column extends Wanted>(columns: readonly Column[]) =>
  columns.filter(({ spec }) => !spec.isText);

const isNeeded = ({ spec, chosen }: Wanted) => !spec.optional || chosen !== undefined;

/** The structure in which `row` is the header, if it names every needed column. */
function underHeader(
  row: Row,
  separator: string,
  wanted: readonly Wanted[],
  source: string,
): Structure | undefined {
  const cells = row.cells[0] === "#" ? row.cells.slice(1) : row.cells;
  if (wanted.some((column) => isNeeded(column) && locate(cells, column).length === 0)) return undefined;
  const matches = wanted.map((column) => bestRanked(locate(cells, column)));
  const twice = matches.find((found) => found.length > 1);
  if (twice) {
    const labels = twice
      .map(({ label, index }) => `${describeValue(label)} (column ${index + 1})`)
      .join(" and ");
    throw new InputError(
      `${source}, line ${row.line}: ${labels} could each be ${twice[0].spec.header}. Rename one, or choose by number.`,
    );
  }
  return {
    separator,
    header: row,
    firstDataLine: row.line + 1,
    width: cells.length,
    columns: matches.flat(),
  };
}

/** With columns chosen by number, the data starts at the first row that has numbers in all of them. */
function byNumbers(
  rows: readonly Row[],
  separator: string,
  wanted: readonly Wanted[],
  source: string,
): Structure | undefined {
  const numbered = wanted
    .filter(({ chosen }) => typeof chosen === "number")
    .map((column) => ({ ...column, index: Number(column.chosen) - 1 }));
  const first = rows.findIndex(({ cells }) =>
    numeric(numbered).every(({ index }) => splitNumeral(cells[index] ?? "")),
  );
  if (first < 0) return undefined;
  const { line, cells } = rows[first];
  const above = rows[first - 1];
  if (above?.cells.some((cell) => splitNumeral(cell))) {
    throw new InputError(
      `${source}, line ${above.line}: a chosen column holds no number. Correct it, or remove the row.`,
    );
  }
  if (above?.cells.length === cells.length) return underHeader(above, separator, wanted, source);
  const columns = numbered.map((column) => ({ ...column, label: `column ${column.index + 1}`, unit: "" }));
  return { separator, firstDataLine: line, width: cells.length, columns };
}

/** Instruments often put the units on a row of their own, under the names. */
function withUnitRow(structure: Structure, rows: readonly Row[]): Structure {
  const row = rows.find(({ line }) => line >= structure.firstDataLine);
  const unitOf = ({ index, spec }: Located) =>
    normalized(row?.cells[index] ?? "") || percentIn(row?.cells[index] ?? "", spec);
  const isNamed = (column: Located) => Object.hasOwn(column.spec.units ?? {}, unitOf(column));
  const columns = structure.columns.map((column) => ({ ...column, unit: unitOf(column) || column.unit }));
  // A dash, a blank or a sign such as ° may stand beside the units.
  const allUnits =
    numeric(columns).some(isNamed) &&
    numeric(columns).every((column) => isNamed(column) || unitOf(column) === "");
  return row && allUnits ? { ...structure, columns, firstDataLine: row.line + 1 } : structure;
}

function missingColumns(heads: Row[][], choices: readonly (readonly Wanted[])[], source: string): InputError {
  // The first of the sets that can be no smaller.
  const needs = choices.map((wanted) => wanted.filter(isNeeded));
  const needed =
    needs.find((set, k) => !needs[k + 1]?.every(({ key }) => set.some((column) => column.key === key))) ??
    needs[0];
  const score = ({ cells }: Row) =>
    1000 * needed.filter((column) => locate(cells, column).length > 0).length +
    cells.filter((cell) => !splitNumeral(cell)).length;
  // Blanks split a title or a header with spaces in its names into the most cells, so they get no say here.
  const likeliest = heads
    .slice(0, -1)
    .flatMap((rows) => rows.slice(0, 10))
    .reduce((best, row) => (score(row) > score(best) ? row : best), { line: 1, cells: [] });
  const missing = needed.filter((column) => locate(likeliest.cells, column).length === 0);
  const names = (missing.length > 0 ? missing : needed)
    .map(({ spec, chosen }) => chosen ?? spec.header)
    .join(" or ");
  const seen = likeliest.cells.slice(0, 12).map(describeValue).join(", ");
  const header = choices
    .filter((wanted) => wanted.filter(isNeeded).length <= needed.length)
    .slice(0, 3)
    .map((wanted) =>
      wanted
        .filter(isNeeded)
        .map(({ spec }) => spec.header)
        .join(","),
    )
    .join('" or "');
  return new InputError(
    `${source} has no column ${names}; line ${likeliest.line} holds ${seen}. Give it a header row such as "${header}", or choose the columns by name or number.`,
    { path: ["columns"] },
  );
}

/**
 * A title can mention the names too, so the last such row above the data wins. But so can a row of data, as with nodes
 * called A and B under the headers a and b.
 */
const outranks = (later: Structure, earlier: Structure) =>
  later.columns.length > earlier.columns.length ||
  (later.columns.length === earlier.columns.length && numeric(later.columns).length > 0);

/** The separator and the header together: the pair under which the wanted columns appear. */
function structureFor(heads: Row[][], wanted: readonly Wanted[], source: string): Structure | undefined {
  const allNumbered = wanted.filter(isNeeded).every(({ chosen }) => typeof chosen === "number");
  // Without names to go by, a comma is tried after the separators that would make it a decimal mark.
  for (const i of allNumbered ? [1, 2, 3, 0, 4] : SEPARATORS.keys()) {
    let structure = allNumbered ? byNumbers(heads[i], SEPARATORS[i], wanted, source) : undefined;
    for (const row of allNumbered ? [] : heads[i]) {
      const candidate = underHeader(row, SEPARATORS[i], wanted, source);
      if (candidate && (!structure || outranks(candidate, structure))) structure = candidate;
      else if (
        structure &&
        numeric(structure.columns).some(({ index }) => splitNumeral(row.cells[index] ?? ""))
      )
        break;
    }
    if (structure) return withUnitRow(structure, heads[i]);
  }
  return undefined;
}

/** The structure for the first set of wanted columns that the file has. */
export function findStructure(
  text: string,
  choices: readonly (readonly Wanted[])[],
  source: string,
): Structure {
  const head = text.split("\n", HEAD_LINES).join("\n");
  const heads = SEPARATORS.map((separator) => splitRows(head, separator));
  for (const wanted of choices) {
    const structure = structureFor(heads, wanted, source);
    if (structure) return structure;
  }
  throw missingColumns(heads, choices, source);
}
