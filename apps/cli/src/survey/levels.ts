import { InputError } from "@shadowfield/core";
import { unlessRefused } from "@shadowfield/core/parts";
import { readMatrixFile, type TableFlags } from "../positions.js";
import type { ReadingFlags } from "./commands.js";
import { LEVEL, type Sheet } from "./sheet.js";

/** One reading, or its absence as NaN. */
export interface Level {
  /** Its place among the table's rows. */
  readonly row: number;
  readonly rssDbm: number;
  readonly id?: string;
}

const NOT_LEVELS = /(^|[^a-z])(x|y|z|lat|lon|coord|id|floor|building|index|scan|speed|heading)([^a-z]|$)/i;

/** The readings of a long table, or of a wide one, which has a column for each transmitter. */
export function levelsIn(
  sheet: Sheet,
  flags: ReadingFlags,
  knownIds: readonly string[] | undefined,
  source: string,
): { levels: Level[]; isWide: boolean } {
  const { table, columns, wanted } = sheet;
  if (columns.rss ?? columns.loss) {
    // A column chosen from a wide table is that transmitter's.
    const named = flags.column?.find(([key, header]) => key === "rss" && knownIds?.includes(header))?.[1];
    const ids = sheet.extra("transmitter");
    const levelAt = (row: number) => columns.rss?.[row] ?? (flags.power ?? 0) - Number(columns.loss?.[row]);
    return {
      levels: wanted.map((row) => ({ row, rssDbm: levelAt(row), id: named ?? ids?.[row] })),
      isWide: false,
    };
  }
  const isFree = (header: string) =>
    (table.otherHeaders.length > 0 ? table.otherHeaders.includes(header) : true) && !sheet.isExtra(header);
  const levels = table.headers.flatMap((id, index) => {
    if (knownIds ? !knownIds.includes(id) : !isFree(id) || NOT_LEVELS.test(id)) return [];
    const isText = !knownIds && !table.cellsIn(index).some((cell) => /^\W?\d[\d.,]*\s*(dBm?)?$/i.test(cell));
    const values = isText
      ? unlessRefused(() => table.numbersIn(index, LEVEL))
      : table.numbersIn(index, LEVEL);
    return values ? wanted.map((row) => ({ row, rssDbm: values[row], id })) : [];
  });
  if (levels.length > 0) return { levels, isWide: true };
  throw new InputError(
    `${source} has no column rss_dbm${knownIds ? ", and none named after a transmitter" : ""}. Choose one with --column rss=HEADER.`,
  );
}

/** The entries off the diagonal of a matrix whose rows send and whose columns receive. Nodes without names are numbered from 1. */
export async function matrixLinks(path: string, flags: TableFlags) {
  const { rows, labels, warnings } = await readMatrixFile(path, flags);
  const idOf = (k: number) => labels?.[k] ?? String(k + 1);
  const markers = (flags.missing ?? []).map(Number);
  const links = rows.flatMap((row, i) =>
    row.flatMap((rssDbm, j) =>
      i === j || markers.includes(rssDbm) ? [] : [{ from: idOf(i), to: idOf(j), rssDbm, line: i + 1 }],
    ),
  );
  return { links, warnings };
}
