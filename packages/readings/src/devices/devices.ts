import { InputError, isInputError, listField, numberField } from "@shadowfield/core";
import { counted, describeValue, linesText, unlessRefused } from "@shadowfield/core/parts";
import type { ColumnSpec, Table } from "@shadowfield/io";
import type { ReadingOptions, TableReading } from "../api.js";
import { isHeaderOf, METRES, PLACES } from "../table/headers.js";
import { optional, optionError, type Settings, settingsOf, withColumns } from "../table/options.js";
import { readColumns } from "../table/read-columns.js";
import { DEVICE_COLUMNS, type DeviceColumn, unreadWarnings } from "./columns.js";
import { positionsFromDegrees, positionsFromMetres, type Receiver } from "./positions.js";

/** How to read devices. The value `"none"` in `columns` leaves a column out. */
export interface DeviceOptions extends ReadingOptions {
  /** Where the receiver is, in the table's own coordinates: x and y, or latitude and longitude. Default: 0, 0 in metres. */
  readonly receiver?: readonly number[];
  /** Instead: in metres, which refuses a table in degrees. */
  readonly receiverM?: readonly number[];
  /** Instead: as latitude and longitude, which refuses a table in metres. */
  readonly receiverDeg?: readonly number[];
}

/** Interfering devices. */
export interface Devices extends TableReading {
  /** The `layout` of a scenario of `@shadowfield/interference`. A list is absent if the table lacks its column. */
  readonly layout: {
    readonly kind: "fixed";
    readonly positionsM: readonly (readonly number[])[];
    readonly powersDbm?: readonly number[];
    readonly ids?: readonly string[];
    readonly lossesDb?: readonly number[];
    readonly sigmasDb?: readonly number[];
    readonly activities?: readonly number[];
  };
}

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

function readWithout(bytes: Uint8Array, settings: Settings, omitted: readonly string[], oneOf: string[][]) {
  const columns = Object.entries<ColumnSpec>(DEVICE_COLUMNS).filter(([key]) => !omitted.includes(key));
  return readColumns(
    bytes,
    Object.fromEntries(columns),
    withColumns(settings, (key) => !omitted.includes(key)),
    { oneOf },
  );
}

/** A column that has a known header and no digit, such as an "activity" of words or an empty "loss", is not that column. */
function readDeviceColumns(bytes: Uint8Array, settings: Settings, leftOut: string[], oneOf: string[][]) {
  try {
    return readWithout(bytes, settings, leftOut, oneOf);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const unchosen = (["loss", "sigma", "activity"] as const).filter((key) => !(key in settings.columns));
    const bare = unlessRefused(() => readWithout(bytes, settings, [...leftOut, ...unchosen], oneOf));
    const wordy = unchosen.filter((key) =>
      bare?.headers.some(
        (header, i) =>
          isHeaderOf(DEVICE_COLUMNS[key], header) && !bare.cellsIn(i).some((cell) => /\d/.test(cell)),
      ),
    );
    if (wordy.length === 0) throw error;
    return readWithout(bytes, settings, [...leftOut, ...wordy], oneOf);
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

function smallLossWarnings(
  { columns: { loss }, lines }: Table<string>,
  { describeOption }: Settings,
): string[] {
  const small = loss ? lines.filter((_, i) => loss[i] < LEAST_PATH_LOSS_DB) : [];
  if (small.length === 0) return [];
  return [
    `the loss is under ${LEAST_PATH_LOSS_DB} dB on ${linesText(small)}. It is taken as the whole loss to the receiver, in place of the path loss. If the column holds something else, pass ${describeOption("columns.loss", "none")}.`,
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

/** The headers of a latitude and a longitude that were not read, if the table has both. */
function degreeHeadersIn({ otherHeaders }: Table<string>): string[] | undefined {
  const [lat, lon] = (["lat", "lon"] as const).map((key) =>
    otherHeaders.find((header) => isHeaderOf(DEVICE_COLUMNS[key], header)),
  );
  return lat && lon ? [lat, lon] : undefined;
}

function receiverOf(
  settings: Settings & Pick<DeviceOptions, "receiver" | "receiverM" | "receiverDeg">,
): Receiver {
  const { receiver, receiverM, receiverDeg, describeOption } = settings;
  const given = (["receiver", "receiverM", "receiverDeg"] as const).filter((key) => settings[key]);
  if (given.length > 1)
    throw optionError(
      settings,
      given[0],
      ` and ${describeOption(given[1])} both place the receiver. Keep the one that the table is in.`,
    );
  return {
    inMetres: receiver ?? receiverM,
    inDegrees: receiver ?? receiverDeg,
    metresName: describeOption(receiver ? "receiver" : "receiverM"),
    degreesName: describeOption(receiver ? "receiver" : "receiverDeg"),
  };
}

/**
 * Reads interfering devices, as metres east and north of the receiver, with any of their ids, transmit levels, losses,
 * spreads and activities. Latitudes and longitudes keep their geodesic distance and bearing from the receiver.
 * @example
 * const bytes = new TextEncoder().encode("x,y,eirp_dbm\n100,20,30\n");
 * (await readDevices(bytes, { receiver: [40, 20] })).layout.positionsM; // [[60, 0]]
 */
export async function readDevices(bytes: Uint8Array, options: DeviceOptions = {}): Promise<Devices> {
  const pointField = optional(listField(numberField(), { min: 2, max: 2 }));
  const settings = settingsOf(options, {
    receiver: pointField,
    receiverM: pointField,
    receiverDeg: pointField,
  });
  const { source, columns, describeOption } = settings;
  const receiver = receiverOf(settings);
  const leftOut = ["id", ...Object.keys(RANGES)].filter((key) => columns[key] === "none");
  const table = readDeviceColumns(
    bytes,
    settings,
    leftOut,
    settings.receiverDeg ? PLACES.toReversed() : PLACES,
  );
  checkRanges(table, source);
  const { x, y, lat, lon, power, loss, sigma, activity } = table.columns;
  const rows = { source, lines: table.lines, describeOption };
  const choseMetres = METRES.some((key) => key in columns);
  const placed =
    x && y
      ? positionsFromMetres(x, y, rows, receiver, choseMetres ? undefined : degreeHeadersIn(table))
      : await positionsFromDegrees(lat as Float64Array, lon as Float64Array, rows, receiver);
  const named = table.texts.id && distinctIds(table.texts.id, table.lines);
  const cautions = [
    ...smallLossWarnings(table, settings),
    ...unreadWarnings(
      table.otherHeaders,
      new Set(Object.keys(table.columns)),
      new Set(leftOut),
      describeOption,
    ),
    ...(named?.warnings ?? []),
  ];
  return {
    source,
    lines: table.lines,
    layout: {
      kind: "fixed",
      positionsM: placed.positionsM,
      powersDbm: power && Array.from(power),
      ids: named?.ids,
      lossesDb: loss && Array.from(loss),
      sigmasDb: sigma && Array.from(sigma),
      activities: activity && Array.from(activity),
    },
    warnings: [...table.warnings, ...placed.warnings, ...cautions.map((caution) => `${source}: ${caution}`)],
  };
}
