// The one reader of a table of interfering devices, for the command and for studies.
import { InputError, isInputError } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import type { FixedOptions } from "@shadowfield/interference";
import type { ColumnSpec, Table } from "@shadowfield/io";
import {
  DEVICE_COLUMNS,
  type DeviceColumn,
  idHeaderIn,
  isHeaderOf,
  unreadWarnings,
} from "./device-columns.js";
import { positionsFromDegrees, positionsFromMetres, type Receiver } from "./device-positions.js";
import { sourceName } from "./files.js";
import { readColumns, type TableFlags } from "./positions.js";
import { counted, linesText } from "./terminal.js";

const [METRES, DEGREES] = [
  ["x", "y"],
  ["lat", "lon"],
];

/** The values that a column may hold, and what one beyond them is likely to be. */
const RANGES = {
  power: {
    min: -300,
    max: 300,
    below: "Give the level in dBm.",
    above: "Give the level in dBm, or name its unit in the header.",
  },
  loss: {
    min: 0,
    max: 600,
    below: "A loss is positive. If the column holds path gains, change their sign.",
    above: "If it stands for no path, remove the row.",
  },
  sigma: {
    min: 0,
    max: 30,
    below: "A standard deviation cannot be negative.",
    above: "Give a standard deviation in dB, not a variance.",
  },
  activity: {
    min: 0,
    max: 1,
    below: "Give a probability.",
    above: "If the column holds percentages, say so in its header, as in activity_percent.",
  },
};

/** Free space loses this much within a wavelength, so a smaller loss is hardly that of a whole path. */
const LEAST_PATH_LOSS_DB = 20;

function readWithout(path: string, flags: TableFlags, omitted: readonly string[], oneOf: string[][]) {
  const columns = Object.entries<ColumnSpec>(DEVICE_COLUMNS).filter(([key]) => !omitted.includes(key));
  const column = flags.column?.filter(([key]) => !omitted.includes(key));
  return readColumns(path, Object.fromEntries(columns), { ...flags, column }, oneOf);
}

/** A column that has a known header and no digit, such as an "activity" of words or an empty "loss", is not that column. */
async function readDeviceColumns(path: string, flags: TableFlags, leftOut: string[], oneOf: string[][]) {
  try {
    return await readWithout(path, flags, leftOut, oneOf);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const unchosen = (["loss", "sigma", "activity"] as const).filter(
      (key) => !flags.column?.some(([chosen]) => chosen === key),
    );
    const bare = await readWithout(path, flags, [...leftOut, ...unchosen], oneOf).catch(() => undefined);
    const wordy = unchosen.filter((key) =>
      bare?.headers.some(
        (header, i) => isHeaderOf(key, header) && !bare.cellsIn(i).some((cell) => /\d/.test(cell)),
      ),
    );
    if (wordy.length === 0) throw error;
    return readWithout(path, flags, [...leftOut, ...wordy], oneOf);
  }
}

function checkRanges({ columns, lines }: Table<string>, source: string): void {
  for (const [key, { min, max, below, above }] of Object.entries(RANGES)) {
    const values = columns[key] ?? [];
    const row = values.findIndex((value) => value < min || value > max);
    if (row >= 0)
      throw new InputError(
        `${source}, line ${lines[row]}: ${DEVICE_COLUMNS[key as DeviceColumn].header} must be from ${min} to ${max}, but is ${values[row]}. ${values[row] < min ? below : above}`,
      );
  }
  if (columns.activity?.every((activity) => activity === 0))
    throw new InputError(
      `${source}: every activity is 0, so no device ever transmits. Give at least one above 0.`,
    );
}

function smallLossWarnings({ columns: { loss }, lines }: Table<string>): string[] {
  const small = loss ? lines.filter((_, i) => loss[i] < LEAST_PATH_LOSS_DB) : [];
  if (small.length === 0) return [];
  return [
    `the loss is under ${LEAST_PATH_LOSS_DB} dB on ${linesText(small)}. It is taken as the whole loss to the receiver, in place of the path loss. If the column holds something else, pass --column loss=none.`,
  ];
}

/** An id changes no number, so one that is blank or repeated is made distinct by its line, not refused. */
function distinctIds(given: readonly string[], lines: readonly number[]) {
  const counts = new Map<string, number>();
  for (const id of given) counts.set(id, (counts.get(id) ?? 0) + 1);
  const isRepeated = (id: string) => id !== "" && counts.get(id) !== 1;
  const ids = given.map((id, i) =>
    id === "" ? `line ${lines[i]}` : isRepeated(id) ? `${id} (line ${lines[i]})` : id,
  );
  const linesOf = (wanted: string) => linesText(lines.filter((_, i) => given[i] === wanted));
  const warnings: string[] = [];
  if (counts.has("")) warnings.push(`the id is blank on ${linesOf("")}. Such a device is named by its line.`);
  const repeated = [...counts.keys()].filter(isRepeated);
  if (repeated.length > 0) {
    const others =
      repeated.length > 1 ? `, and ${counted(repeated.length - 1, "other id")} repeated too` : "";
    warnings.push(
      `the id ${describeValue(repeated[0])} is on ${linesOf(repeated[0])}${others}. Each row counts as a device, with its line added to its name. Remove any row that is there twice.`,
    );
  }
  return { ids, warnings };
}

function idsIn(table: Table<string>) {
  const header = idHeaderIn(table.otherHeaders);
  const given =
    table.texts.id ?? (header === undefined ? undefined : table.cellsIn(table.headers.indexOf(header)));
  return given && distinctIds(given, table.lines);
}

/** The headers of a latitude and a longitude that were not read, if the table has both. */
function degreeHeadersIn({ otherHeaders }: Table<string>): string[] | undefined {
  const [lat, lon] = (["lat", "lon"] as const).map((key) =>
    otherHeaders.find((header) => isHeaderOf(key, header)),
  );
  return lat && lon ? [lat, lon] : undefined;
}

/** Reads devices as a fixed layout about the receiver. A list whose column the table lacks is undefined, never `null`. */
export async function readDevices(
  path: string,
  flags: TableFlags,
  { receiver, withIds }: { readonly receiver: Receiver; readonly withIds: boolean },
): Promise<{ layout: { kind: "fixed" } & FixedOptions; warnings: string[] }> {
  const source = sourceName(path);
  const leftOut = (flags.column ?? [])
    .filter(([key, header]) => header === "none" && (key === "id" || Object.hasOwn(RANGES, key)))
    .map(([key]) => key);
  const oneOf = receiver.inDegrees && !receiver.inMetres ? [DEGREES, METRES] : [METRES, DEGREES];
  const table = await readDeviceColumns(path, flags, leftOut, oneOf);
  checkRanges(table, source);
  const { x, y, lat, lon, power, loss, sigma, activity } = table.columns;
  const rows = { source, lines: table.lines };
  const choseMetres = flags.column?.some(([key]) => METRES.includes(key));
  const placed =
    x && y
      ? positionsFromMetres(x, y, rows, receiver, choseMetres ? undefined : degreeHeadersIn(table))
      : await positionsFromDegrees(lat as Float64Array, lon as Float64Array, rows, receiver);
  const named = withIds && !leftOut.includes("id") ? idsIn(table) : undefined;
  const doubts = [
    ...smallLossWarnings(table),
    ...unreadWarnings(table.otherHeaders, new Set(Object.keys(table.columns)), new Set(leftOut)),
    ...(named?.warnings ?? []),
  ];
  return {
    layout: {
      kind: "fixed",
      positionsM: placed.positionsM,
      powersDbm: power && Array.from(power),
      ids: named?.ids,
      lossesDb: loss && Array.from(loss),
      sigmasDb: sigma && Array.from(sigma),
      activities: activity && Array.from(activity),
    },
    warnings: [...table.warnings, ...placed.warnings, ...doubts.map((doubt) => `${source}: ${doubt}`)],
  };
}
