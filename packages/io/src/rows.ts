import Papa from "papaparse";

/** The cells of one record, trimmed, and the line on which it starts. */
export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
  /** True if a quote in it is never closed, so that it may have swallowed the lines after it. */
  readonly unclosed?: boolean;
}

/** In the order in which they are tried. A space stands for any run of blanks. */
export const SEPARATORS = [",", ";", "\t", "|", " "] as const;

function splitOnBlanks(text: string): Row[] {
  return text.split("\n").map((content, index) => ({
    line: index + 1,
    // A quoted cell stays whole, and a unit in brackets stays with the name before it.
    cells: (content.match(/"[^"]*"|[^ \t]+(?: +[([][^)\]]*[)\]])?/g) ?? []).map((cell) =>
      cell.replace(/^"(.*)"$/, "$1").trim(),
    ),
  }));
}

function bare(cell: string): string {
  const trimmed = cell.trim();
  return trimmed[0] === '"' ? trimmed.replace(/^"(.*)"$/, "$1") : trimmed;
}

function splitOn(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  let [line, lineEnd] = [1, text.indexOf("\n")];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      const cells = data.map(bare);
      rows.push(errors.length > 0 ? { line, cells, unclosed: true } : { line, cells });
      for (; lineEnd >= 0 && lineEnd < meta.cursor; line++) lineEnd = text.indexOf("\n", lineEnd + 1);
    },
  });
  return rows;
}

/** The records of a table, without the blank ones. */
export function splitRows(text: string, separator: string): Row[] {
  const rows = separator === " " ? splitOnBlanks(text) : splitOn(text, separator);
  return rows.filter(({ cells }) => cells.some((cell) => cell !== ""));
}
