import { InputError } from "@shadowfield/core";
import { grouped, significant } from "@shadowfield/core/parts";
import { encodeCsv, encodeNpy } from "@shadowfield/io";
import { extensionOf } from "./files.js";
import { printable } from "./printable.js";
import { columnsText, paragraphs } from "./terminal.js";

/** Rows of results, made as they are needed. */
export interface RowSource {
  readonly count: number;
  readonly headers: readonly string[];
  rowAt(index: number): readonly (string | number)[];
}

const PRINTED_ROWS = 12;

export function* rowsOf({ count, rowAt }: RowSource) {
  for (let index = 0; index < count; index++) yield rowAt(index);
}

/** The first rows, and how to get the rest. */
export function previewText({ count, headers, rowAt }: RowSource, isSaved: boolean): string {
  const cellText = (cell: string | number, k: number) =>
    typeof cell === "string"
      ? printable(cell).slice(0, 24)
      : /_(dbm?|m)$/.test(headers[k])
        ? cell.toFixed(2)
        : significant(cell, headers[k] === "coverage" ? 3 : 12);
  const shown = Array.from({ length: Math.min(count, PRINTED_ROWS) }, (_, index) =>
    rowAt(index).map(cellText),
  );
  const rest =
    count > shown.length
      ? `\n  and ${grouped(count - shown.length)} more${isSaved ? "" : "; --out saves them all"}.`
      : "";
  return (
    columnsText(
      [headers, ...shown].map((row) => row.slice(0, 12)),
      "right",
    ) + rest
  );
}

export const pointsText = (
  title: string,
  subtitle: string,
  summary: string,
  rows: RowSource,
  { out }: { out?: string },
) => paragraphs(`${title}\n${printable(subtitle)}\n${summary}`, previewText(rows, out !== undefined));

/** Results at points as files: the rows, or only the values, with a column for each site if there are several. */
export function pointFiles(rows: RowSource, values: readonly Float64Array[], isSingle: boolean) {
  const valueAt = (_: number, k: number) => values[k % values.length][Math.floor(k / values.length)];
  return {
    ".csv": () => encodeCsv(rows.headers, rowsOf(rows)),
    ".npy": () =>
      encodeNpy(
        new Float64Array(rows.count * values.length).map(valueAt),
        isSingle ? [rows.count] : [rows.count, values.length],
      ),
  };
}

/** Much more would not fit in a string. */
export const MAX_JSON_ROWS = 2e6;

/** Refuses, before the work, JSON of more rows than it can hold. */
export function requireJsonFits(count: number, { json, out }: { json?: boolean; out?: string }): void {
  if (count > MAX_JSON_ROWS && (json || extensionOf(out ?? "") === ".json"))
    throw new InputError(
      `JSON holds at most ${grouped(MAX_JSON_ROWS)} rows, not ${grouped(count)}. Save them as .csv or .npy.`,
    );
}

export const zipped = (keys: readonly string[], values: readonly unknown[]) =>
  Object.fromEntries(keys.map((key, k) => [key, values[k]]));
