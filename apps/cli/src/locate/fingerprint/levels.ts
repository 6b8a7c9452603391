// Which columns hold levels, and which values mean that nothing was heard.
import { InputError } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import type { Table } from "@shadowfield/io";
import { LEVEL } from "../../survey/sheet.js";
import { grouped } from "../../terminal.js";
import type { FingerprintFlags } from "./command.js";
import { plain } from "./table.js";

/** Each transmitter's level in each scan, NaN where it was not heard. */
export type Levels = Map<string, Float64Array>;

const NOT_LEVELS =
  /(^|[^a-z])(x|y|z|lat|lon|latitude|longitude|coord|alt|altitude|id|floor|building|room|index|row|unnamed|split|label|name|point|speed|heading|orientation|accuracy|date|time|timestamp|datetime|(user|phone|device|space)(id)?|relativeposition)([^a-z]|$)/i;

export const listed = (names: readonly string[]) =>
  names.slice(0, 6).map(describeValue).join(", ") + (names.length > 6 ? ", …" : "");

/** Whether a name is any of the patterns, in which * stands for any text. */
export function matcher(patterns: readonly string[] = []): (name: string) => boolean {
  const escaped = (part: string) => part.replace(/[\\^$.+?()[\]{}|]/g, "\\$&");
  const tests = patterns.map(
    (pattern) => new RegExp(`^${pattern.split(/\*+/).map(escaped).join(".*")}$`, "i"),
  );
  return (name) => tests.some((test) => test.test(name));
}

/** @param known - The survey's transmitters, when the table holds queries. */
export function wideLevels(
  table: Table<string>,
  rows: readonly number[],
  known: readonly string[] | undefined,
  flags: FingerprintFlags,
  source: string,
) {
  const [isChosen, isIgnored] = [matcher(flags.levels), matcher(flags.ignore)];
  const knownAs = new Map(known?.flatMap((name) => [[plain(name), name] as const]));
  const filters = [...(flags.where ?? []), ...(flags.queryWhere ?? [])].map(([name]) => plain(name));
  const levels: Levels = new Map();
  const skipped: string[] = [];
  for (const [index, header] of table.headers.entries()) {
    const name = known ? (known.includes(header) ? header : knownAs.get(plain(header))) : header;
    if (
      !(known && name) &&
      (!table.otherHeaders.includes(header) || isIgnored(header) || filters.includes(plain(header)))
    )
      continue;
    if (flags.levels && !isChosen(header)) continue;
    if (!flags.levels && !(known && name)) {
      const cells = table.cellsIn(index);
      const isText =
        !cells.some((cell) => /^\W*\d[\d.,]*(e.?\d+)?\s*(dBm?)?"?$/i.test(cell)) &&
        cells.some((cell) => cell.length > 4);
      if (isText || NOT_LEVELS.test(header)) {
        if (!known && !isText) skipped.push(header);
        continue;
      }
    }
    if (levels.has(name ?? header))
      throw new InputError(`${source} has two columns ${describeValue(header)}. Rename one, or remove it.`);
    const values = name ? table.numbersIn(index, LEVEL) : [];
    levels.set(
      name ?? header,
      Float64Array.from(rows, (row) => values[row] ?? NaN),
    );
  }
  if (levels.size === 0)
    throw new InputError(
      `${source} has no column of levels${flags.levels ? " that --levels names" : ""}. Give one for each transmitter, or the columns transmitter and rss_dbm, or a table of them with --readings.`,
    );
  return {
    levels,
    warnings:
      skipped.length > 0
        ? [
            `${source}: ${listed(skipped)} did not look like levels, and were not read. --levels and --ignore choose the columns.`,
          ]
        : [],
  };
}

/** The usual marker of Wi-Fi sets. No receiver reads 10 MW. */
const MARKER = 100;

/** Blanks the marker 100 in a table of negative levels, and warns of any other value that looks like a marker. */
export function clearMarkers(columns: readonly Float64Array[], source: string): string[] {
  const counts = new Map<number, number>();
  for (const column of columns)
    for (const value of column) if (!Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  const markers = counts.get(MARKER) ?? 0;
  counts.delete(MARKER);
  const values = Float64Array.from(counts.keys()).sort();
  const warnings: string[] = [];
  if (markers > 0 && !(values[values.length >> 1] > 0)) {
    for (const column of columns) column.forEach((value, i) => value === MARKER && (column[i] = NaN));
    warnings.push(
      `${source}: ${MARKER} was taken to mean not heard, in ${grouped(markers)} cells. --missing ${MARKER} says so, and silences this.`,
    );
  }
  const countOf = (value: number) => counts.get(value) ?? 0;
  const ends = [values[0], values[values.length - 1]];
  const commonest = values.subarray(1, -1).reduce((most, value) => Math.max(most, countOf(value)), 1);
  for (const end of new Set(ends))
    if (countOf(end) > 4 * commonest)
      warnings.push(
        `${source}: ${end} fills ${grouped(countOf(end))} cells, and was read as a level. If it means not heard, pass --missing=${end}.`,
      );
  return warnings;
}
