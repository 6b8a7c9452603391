import { choiceField, InputError, type Point, withDefault } from "@shadowfield/core";
import { fieldError, requireKeys, requireNumber } from "@shadowfield/core/parts";
import { readMobility } from "@shadowfield/io";
import { looksLikeMobility } from "@shadowfield/io/parts";
import { groupedBy } from "@shadowfield/numerics/parts";
import type { Placed, ReadingOptions, TableReading } from "./api.js";
import { readPlacedColumns } from "./places/places.js";
import { idColumn, TIME } from "./table/headers.js";
import { requireDistinct } from "./table/ids.js";
import { bytesField, optionError, type Settings, settingsOf } from "./table/options.js";
import { calendarTimes } from "./table/times.js";

/** A node, or a traveller on a route. */
export interface Track {
  /** From the table, or else its number from 1. */
  readonly id: string;
  /** In the order of time. */
  readonly pointsM: readonly Point[];
  /** `null` if the table has no times. */
  readonly timesS: readonly number[] | null;
}

/** The tracks of a table or of an ns-2 trace. */
export interface Tracks extends Pick<TableReading, "source" | "warnings">, Pick<Placed, "projection"> {
  /** In the order of the file. */
  readonly tracks: readonly Track[];
  /** True for an ns-2 trace. */
  readonly isTrace: boolean;
  /** 3 if any height is not 0. */
  readonly dimensions: 2 | 3;
}

/** How to read tracks. */
export interface TrackOptions extends ReadingOptions {
  /** What the rows of a table without times are: nodes, which is the default, or the corners of a route. */
  readonly rowsAre?: "nodes" | "corners";
}

/** Evenly spaced times. */
export interface TimeSpacing {
  /** Default: 1 for a trace. */
  readonly intervalS?: number;
  /** The last time. Default: when the last node stops. */
  readonly untilS?: number;
}

const MAX_TIMES = 1e7;

/** Times as numbers in their unit, or as dates or times of day. */
async function readTimedPlaces(bytes: Uint8Array, settings: Settings) {
  const table = await readPlacedColumns(bytes, { id: idColumn(), time: { ...TIME, isText: true } }, settings);
  const time = table.texts.time && calendarTimes(table.texts.time);
  if (time || !table.texts.time) return { ...table, time };
  const numbered = await readPlacedColumns(bytes, { id: idColumn(), time: TIME }, settings);
  return { ...numbered, time: numbered.columns.time };
}

async function fromTable(bytes: Uint8Array, rowsAre: "nodes" | "corners", settings: Settings) {
  const { source, pointsM, time, texts, lines, projection, warnings } = await readTimedPlaces(
    bytes,
    settings,
  );
  const isOneWay = rowsAre === "corners" && (!texts.id || new Set(texts.id).size === lines.length);
  if (rowsAre === "nodes" && time && !texts.id)
    throw new InputError(`${source} has times but no column id. Add one, to say which node is where.`);
  // Ids that never repeat name a route's corners, not its travellers.
  const ids = isOneWay ? lines.map(() => "1") : (texts.id ?? lines.map((_, i) => String(i + 1)));
  if (rowsAre === "nodes" && !time) requireDistinct(ids, lines, source);
  const tracks = [...groupedBy(ids.keys(), (i) => ids[i])].map(([id, rows]) => {
    if (time) rows.sort((i, j) => time[i] - time[j]);
    return { id, pointsM: rows.map((i) => pointsM[i]), timesS: time ? rows.map((i) => time[i]) : null };
  });
  return { source, tracks, isTrace: false, projection, warnings };
}

function fromTrace(bytes: Uint8Array, settings: Settings) {
  const { source, columns, where } = settings;
  if (where ?? Object.keys(columns)[0])
    throw optionError(
      settings,
      where ? "where" : "columns",
      ` does not apply: ${source} is an ns-2 trace. Leave it out.`,
    );
  const { nodes, warnings } = readMobility(bytes, { source });
  return { source, tracks: nodes, isTrace: true, warnings };
}

/**
 * Reads nodes that stand still or move, or a route, from a table or from an ns-2 mobility trace.
 * @example
 * const bytes = new TextEncoder().encode("id,time,x,y\ncar,10:00:00,0,0\ncar,10:00:30,300,0\n");
 * (await readTracks(bytes)).tracks[0].timesS; // [36000, 36030]
 */
export async function readTracks(bytes: Uint8Array, options: TrackOptions = {}): Promise<Tracks> {
  const { rowsAre, ...settings } = settingsOf(options, {
    rowsAre: withDefault(choiceField(["nodes", "corners"]), "nodes"),
  });
  const read: Omit<Tracks, "dimensions"> = looksLikeMobility(bytesField.read(bytes, "bytes"))
    ? fromTrace(bytes, settings)
    : await fromTable(bytes, rowsAre, settings);
  return {
    ...read,
    dimensions: read.tracks.some(({ pointsM }) => pointsM.some((point) => point[2])) ? 3 : 2,
  };
}

/**
 * Evenly spaced times over the tracks; `null` where a table's own times serve, or where it has none.
 * @example
 * const bytes = new TextEncoder().encode("id,time_s,x,y\ncar,0,0,0\ncar,30,300,0\n");
 * regularTimes(await readTracks(bytes), { intervalS: 10 }); // [0, 10, 20, 30]
 */
export function regularTimes(
  { source, tracks, isTrace }: Tracks,
  spacing: TimeSpacing = {},
): number[] | null {
  const { intervalS, untilS } = requireKeys("", spacing, ["intervalS", "untilS"]);
  if (!tracks[0].timesS && (intervalS ?? untilS) !== undefined)
    throw fieldError(
      intervalS === undefined ? "untilS" : "intervalS",
      `does not apply: ${source} has no times. Leave it out.`,
    );
  if (!isTrace && intervalS === undefined && untilS === undefined) return null;
  const stepS = requireNumber("intervalS", intervalS ?? 1, { above: 0 });
  const startS = tracks.reduce((least, { timesS }) => Math.min(least, Number(timesS?.[0])), Infinity);
  const endS = requireNumber(
    "untilS",
    untilS ?? tracks.reduce((most, { timesS }) => Math.max(most, Number(timesS?.at(-1))), startS),
    { min: startS },
  );
  const count = requireNumber("The number of times", Math.floor((endS - startS) / stepS + 1e-9) + 1, {
    max: MAX_TIMES / tracks.length,
    remedy: "Give a longer interval, or an earlier end.",
  });
  return Array.from({ length: count }, (_, k) => Number((startS + k * stepS).toPrecision(15)));
}
