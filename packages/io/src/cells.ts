import { InputError } from "@shadowfield/core";
import { describeValue, suggestName } from "@shadowfield/core/parts";
import { type ColumnSpec, percentIn } from "./columns.js";
import {
  type DecimalMark,
  markShownBy,
  type Numeral,
  numeralReader,
  PLAIN,
  splitNumeral,
} from "./numbers.js";
import type { Row } from "./rows.js";

/** Where a column's numbers are, and how to read them. */
interface Located {
  readonly index: number;
  readonly label: string;
  readonly unit: string;
  readonly spec: Pick<ColumnSpec, "units" | "mayBeMissing">;
}

/** How tools write that there is no value. */
const NO_VALUE = /^(|n\.?\/?a\.?|nan|null|none|nil|missing|[-–—?.]+|[+-]?inf(inity)?|#[\p{L}/0]+[!?]?)$/iu;

export function cellError(
  source: string,
  row: Row,
  { index, label }: Pick<Located, "index" | "label">,
  problem: string,
): InputError {
  const cell = row.cells[index] ?? "";
  return new InputError(
    `${source}, line ${row.line}, ${label}: ${cell === "" ? "the cell" : describeValue(cell)} ${problem}`,
  );
}

function numeralIn(cell: string, spec: Located["spec"]): Numeral | undefined {
  if (!cell.endsWith("%") || !percentIn(cell, spec)) return splitNumeral(cell);
  const numeral = splitNumeral(cell.slice(0, -1));
  return numeral?.unit === "" ? { ...numeral, unit: "%" } : undefined;
}

/** Returns a reader of columns. The decimal mark is the one that `evidence`, or the column itself, shows. */
export function cellReader(
  rows: readonly Row[],
  evidence: readonly Located[],
  {
    source,
    decimalMark,
    missing = [],
  }: { readonly source: string; readonly decimalMark?: DecimalMark; readonly missing?: readonly string[] },
): (column: Located) => Float64Array {
  const shown = new Set<DecimalMark | undefined>();
  function note({ index, spec }: Located): void {
    for (const { cells } of rows) {
      // A plain number can show nothing but a point.
      if (shown.has(".") && PLAIN.test(cells[index] ?? "")) continue;
      const numeral = numeralIn(cells[index] ?? "", spec);
      if (numeral) shown.add(markShownBy(numeral));
    }
  }
  evidence.forEach(note);
  const markers = missing.map((marker) => Number(marker.replace("\u2212", "-").replace(",", ".") || NaN));

  return (column) => {
    if (!evidence.includes(column)) note(column);
    const valueOf = numeralReader(shown, decimalMark);
    const { units = {}, mayBeMissing } = column.spec;
    const mayUseCommas = (decimalMark ?? (shown.has(",") ? "," : ".")) === ",";
    function valueIn(row: Row): number {
      const cell = row.cells[column.index] ?? "";
      const refusal = (problem: string) => cellError(source, row, column, problem);
      const numeral = numeralIn(cell, column.spec);
      if (!numeral) {
        if (mayBeMissing && (NO_VALUE.test(cell) || missing.includes(cell))) return NaN;
        throw refusal(
          `is ${cell === "" ? "blank" : "not a number"}. Give a number, or remove the row${mayBeMissing ? ", or name it as a marker of missing values" : ""}.`,
        );
      }
      const value = valueOf(numeral, refusal);
      if (mayBeMissing && markers.includes(value)) return NaN;
      const unit = numeral.unit || column.unit;
      if (unit !== "" && !Object.hasOwn(units, unit))
        throw refusal(`has an unknown unit. ${suggestName(unit, Object.keys(units))}`);
      const converted = unit === "" ? value : units[unit](value);
      if (Number.isFinite(converted)) return converted;
      throw refusal("is not a usable number. Correct it, or remove the row.");
    }
    const convert =
      column.unit === "" ? (value: number) => value : Object.hasOwn(units, column.unit) && units[column.unit];
    const isSimple = convert && !mayUseCommas && markers.length === 0;
    const values = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) {
      const cell = rows[i].cells[column.index] ?? "";
      const quick = isSimple && PLAIN.test(cell) ? convert(Number(cell)) : NaN;
      values[i] = Number.isFinite(quick) ? quick : valueIn(rows[i]);
    }
    return values;
  };
}
