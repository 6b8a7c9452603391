// A wide table has a column of levels for each transmitter.
import { InputError } from "@shadowfield/core";
import { describeValue, someOf, unlessRefused } from "@shadowfield/core/parts";
import type { Table } from "@shadowfield/io";
import { normalized } from "@shadowfield/io/parts";
import { indexOfHeader } from "../table/filter.js";
import { ATTRIBUTES, isHeaderOf, LEVEL } from "../table/headers.js";
import { namesField, type Settings } from "../table/options.js";

/** Which columns of a wide table hold levels. */
export interface LevelChoice {
  /** Their headers, or in a long table the transmitters, with * for any text. Default: all that look like levels. */
  readonly levels?: readonly string[];
  /** Those to leave out. */
  readonly ignore?: readonly string[];
}

export const levelChoiceFields = { levels: namesField, ignore: namesField };

const NOT_LEVELS =
  /(^|[^a-z])(x|y|z|lat|lon|latitude|longitude|coord|alt|altitude|id|floor|building|room|index|scan|row|unnamed|split|label|name|point|speed|heading|orientation|accuracy|date|time|timestamp|datetime|(user|phone|device|space)(id)?|relativeposition)([^a-z]|$)/i;
const NUMBER = /^\W*\d[\d.,]*(e.?\d+)?\s*(dBm?)?"?$/i;

/** Whether a name is any of the patterns, in which * stands for any text. */
export function matcher(patterns: readonly string[] = []): (name: string) => boolean {
  const escaped = (part: string) => part.replace(/[\\^$.+?()[\]{}|]/g, "\\$&");
  const tests = patterns.map(
    (pattern) => new RegExp(`^${pattern.split(/\*+/).map(escaped).join(".*")}$`, "i"),
  );
  return (name) => tests.some((test) => test.test(name));
}

/** Whether the choice takes a transmitter of this name. */
export function chooser({ levels = ["*"], ignore }: LevelChoice): (name: string) => boolean {
  const [isChosen, isIgnored] = [matcher(levels), matcher(ignore)];
  return (name) => isChosen(name) && !isIgnored(name);
}

/** Whether a column has been read as something else, has no header among others that have, or describes the readings. */
function isTaken(
  { headers, otherHeaders, indices }: Table<string>,
  index: number,
  inUse: readonly string[],
): boolean {
  const isHeaderless = headers.every((header, k) => header === String(k + 1));
  const isFree = isHeaderless
    ? !Object.values(indices).includes(index)
    : otherHeaders.includes(headers[index]);
  return !isFree || inUse.some((name) => indexOfHeader(headers, name) === index);
}

export interface WideTable {
  /** Each transmitter's level in each row, NaN where it has none. */
  readonly levels: Map<string, Float64Array>;
  /** Columns that look like levels, and are of no transmitter that is known. They are not read. */
  readonly unknown: readonly string[];
  readonly warnings: readonly string[];
}

/**
 * @param known - The transmitters, if something else has named them.
 * @param inUse - Headers that an option has given another meaning.
 */
export function wideLevels(
  table: Table<string>,
  settings: Settings & LevelChoice,
  known: readonly string[] | undefined,
  inUse: readonly string[],
): WideTable {
  const { source, describeOption } = settings;
  const isWanted = chooser(settings);
  const knownAs = new Map(known?.map((name) => [normalized(name), name]));
  const levels = new Map<string, Float64Array>();
  const [unknown, skipped]: string[][] = [[], []];
  for (const [index, header] of table.headers.entries()) {
    const knownName = known?.includes(header) ? header : knownAs.get(normalized(header));
    if (!isWanted(header) || (knownName === undefined && isTaken(table, index, inUse))) continue;
    if (knownName === undefined && !settings.levels) {
      const hasNumbers = table.cellsIn(index).some((cell) => NUMBER.test(cell));
      if (!hasNumbers && !unlessRefused(() => table.numbersIn(index, LEVEL))) continue;
      if (Object.values(ATTRIBUTES).some((spec) => isHeaderOf(spec, header)) || NOT_LEVELS.test(header)) {
        if (hasNumbers && !known) skipped.push(header);
        continue;
      }
    }
    const name = knownName ?? header;
    if (levels.has(name))
      throw new InputError(`${source} has two columns ${describeValue(header)}. Rename one, or remove it.`);
    if (known && knownName === undefined) unknown.push(header);
    else levels.set(name, table.numbersIn(index, LEVEL));
  }
  const warning = `${source}: ${someOf(skipped)} did not look like levels, and were not read. ${describeOption("levels")} and ${describeOption("ignore")} choose the columns.`;
  return { levels, unknown, warnings: skipped.length > 0 ? [warning] : [] };
}
