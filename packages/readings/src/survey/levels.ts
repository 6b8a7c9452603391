import { InputError } from "@shadowfield/core";
import { grouped, linesText } from "@shadowfield/core/parts";
import { suspectValues } from "@shadowfield/numerics/parts";
import { pileWarning } from "../levels/markers.js";
import { chooser, wideLevels } from "../levels/wide.js";
import type { SurveySettings } from "./options.js";
import type { Sheet } from "./sheet.js";

/** One reading, or its absence as NaN. */
export interface Level {
  /** Its place among the table's rows. */
  readonly row: number;
  readonly rssDbm: number;
  readonly id?: string;
}

/** The readings of a long table, or of a wide one, which has a column for each transmitter. */
function levelsIn(
  sheet: Sheet,
  settings: SurveySettings,
  knownIds: readonly string[] | undefined,
): { levels: Level[]; isWide: boolean } {
  const { table, columns, wanted } = sheet;
  if (columns.rss ?? columns.loss) {
    // A column chosen from a wide table is that transmitter's.
    const named = knownIds?.find((id) => id === settings.columns.rss);
    const [ids, isWanted] = [sheet.attribute("transmitter"), chooser(settings)];
    const levelAt = (row: number) => columns.rss?.[row] ?? settings.powerDbm - Number(columns.loss?.[row]);
    const rows =
      ids && (settings.levels ?? settings.ignore) ? wanted.filter((row) => isWanted(ids[row])) : wanted;
    return {
      levels: rows.map((row) => ({ row, rssDbm: levelAt(row), id: named ?? ids?.[row] })),
      isWide: false,
    };
  }
  const inUse = [...Object.values(settings.columns).map(String), ...Object.keys(settings.where ?? {})];
  const wide = wideLevels(table, settings, knownIds, inUse);
  sheet.warnings.push(...wide.warnings);
  const levels = [...wide.levels].flatMap(([id, values]) =>
    wanted.map((row) => ({ row, rssDbm: values[row], id })),
  );
  if (levels.length > 0) return { levels, isWide: true };
  throw new InputError(
    `${settings.source} has no column rss_dbm${knownIds ? ", and none named after a transmitter" : ""}. Choose one with ${settings.describeOption("columns.rss", "HEADER")}.`,
    { path: ["columns"] },
  );
}

/** Leaves out the rows without a place or a reading, and adds that to the sheet's warnings. */
export function usableLevels(
  sheet: Sheet,
  settings: SurveySettings,
  knownIds: readonly string[] | undefined,
) {
  const { columns, table, warnings } = sheet;
  const { source, purpose, sensitivityDbm, describeOption } = settings;
  const found = levelsIn(sheet, settings, knownIds);
  let { levels } = found;
  function drop(isBad: (level: Level) => boolean, what: string): number {
    const bad = levels.filter(isBad);
    if (bad.length > 0)
      warnings.push(
        `${source}: skipped ${grouped(bad.length)} ${found.isWide ? "cells" : bad.length === 1 ? "row" : "rows"} ${what}, on ${linesText(bad.map(({ row }) => table.lines[row]))}.`,
      );
    levels = levels.filter((level) => !isBad(level));
    return bad.length;
  }
  const where = ["x", "y", "z", "lat", "lon", "distance"].flatMap((key) => columns[key] ?? []);
  drop(({ row }) => where.some((values) => Number.isNaN(values[row])), "with no position or distance");
  drop(
    ({ row }) => columns.lat?.[row] === 0 && columns.lon?.[row] === 0,
    "at latitude and longitude 0, which a receiver logs before its first fix",
  );
  const negative = levels.find(({ row }) => Number(columns.distance?.[row]) < 0);
  if (negative)
    throw new InputError(
      `${source}, line ${table.lines[negative.row]}: the distance is below 0. Correct it, or name it with ${describeOption("missing")}.`,
    );
  if (sensitivityDbm !== undefined && purpose === "fit")
    levels = levels.map((level) =>
      Number.isNaN(level.rssDbm) ? { ...level, rssDbm: sensitivityDbm } : level,
    );
  const lostRows = drop(({ rssDbm }) => Number.isNaN(rssDbm), "with no reading");
  for (const suspect of purpose === "audit" ? [] : suspectValues(levels.map(({ rssDbm }) => rssDbm))) {
    const { value, reason } = suspect;
    if (reason === "marker")
      drop(
        ({ rssDbm }) => rssDbm === value,
        `with the reading ${value}, which looks like a marker of a missing one`,
      );
    else if (value !== sensitivityDbm) warnings.push(pileWarning(suspect, settings, true));
  }
  if (levels.length === 0)
    throw new InputError(`${source} has no row with a usable reading. ${warnings.at(-1) ?? ""}`);
  return { levels, lostRows };
}
