import { readMatrix } from "@shadowfield/io";
import { optionError, type Settings } from "../table/options.js";

/** The entries off the diagonal of a matrix whose rows send and whose columns receive. Nodes without names are numbered from 1. */
export function matrixLinks(bytes: Uint8Array, settings: Settings) {
  const { source, sheet, decimalMark, where, missing = [] } = settings;
  if (where)
    throw optionError(settings, "where", " does not apply: a matrix has no columns to test. Leave it out.");
  const { rows, labels, warnings } = readMatrix(bytes, { source, sheet, decimalMark });
  const idOf = (k: number) => labels?.[k] ?? String(k + 1);
  const markers = missing.map(Number);
  const links = rows.flatMap((row, i) =>
    row.flatMap((rssDbm, j) =>
      i === j || markers.includes(rssDbm) ? [] : [{ a: idOf(i), b: idOf(j), rssDbm, line: i + 1 }],
    ),
  );
  return { links, warnings };
}
