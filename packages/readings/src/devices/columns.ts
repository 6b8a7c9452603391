// What the columns of a device table are called, and what to say of those that are not read.
import type { OptionWording } from "@shadowfield/core";
import { listed } from "@shadowfield/core/parts";
import { type ColumnSpec, POWER_UNITS } from "@shadowfield/io";
import { DECIBELS, nameColumn, PLACE_COLUMNS } from "../table/headers.js";

const fromPercent = (value: number) => value / 100;

export const DEVICE_COLUMNS = {
  x: PLACE_COLUMNS.x,
  y: PLACE_COLUMNS.y,
  power: {
    header: "power_dbm",
    names: ["power", "tx power", "transmit power", "tx", "eirp", "ptx"],
    units: POWER_UNITS,
    optional: true,
  },
  lat: PLACE_COLUMNS.lat,
  lon: PLACE_COLUMNS.lon,
  id: {
    ...nameColumn(
      "id",
      "device id",
      "cbsd id",
      "node id",
      "cell id",
      "site id",
      "device",
      "name",
      "label",
      "node",
      "site",
    ),
    mayBeMissing: true,
  },
  loss: {
    header: "loss_db",
    names: ["loss", "path loss", "propagation loss", "basic transmission loss"],
    units: DECIBELS,
    optional: true,
  },
  sigma: {
    header: "sigma_db",
    names: ["sigma", "shadowing sigma", "shadow sigma"],
    units: DECIBELS,
    optional: true,
  },
  activity: {
    header: "activity",
    names: ["activity", "activity factor"],
    units: { "%": fromPercent, percent: fromPercent, pct: fromPercent },
    optional: true,
  },
} satisfies Record<string, ColumnSpec>;

export type DeviceColumn = keyof typeof DEVICE_COLUMNS;

/** Columns that bear on the interference, by the words of their headers. */
interface Topic {
  readonly words: RegExp;
  /** The column that it may be meant as. */
  readonly key?: DeviceColumn;
  /** What to do about it, given the columns that were read and the first such header. */
  advice(read: ReadonlySet<string>, header: string, describeOption: OptionWording): string | undefined;
}

/** @param ifRead - What to do if another column was read as that one, up to the advice to choose. */
const orElse = (key: DeviceColumn, meaning: string, ifRead?: string): Omit<Topic, "words"> => ({
  key,
  advice: (read, header, describeOption) =>
    read.has(key)
      ? ifRead && `${ifRead} with ${describeOption(`columns.${key}`, "HEADER")}.`
      : `If "${header}" is ${meaning}, pass ${describeOption(`columns.${key}`, header)}.`,
});

/** A header belongs to the first topic that it matches. */
const TOPICS: readonly Topic[] = [
  {
    words: /sigma|shadow|deviation|variance|σ|\b(std|stdev|stddev|sd|spread)\b/,
    ...orElse(
      "sigma",
      "the standard deviation of the shadowing in dB",
      "Another column gives each device's sigma. Choose",
    ),
  },
  {
    words:
      /(cable|feeder|body|building|penetration|entry|wall|clutter|indoor|extra|polari[sz]ation).*(loss|atten)|\bbel\b/,
    advice: () => "Unless such a loss is in the transmit level or in loss_db already, add it to one of them.",
  },
  {
    words: /loss|atten|path ?gain|\b(pl|fspl|itm)\b/,
    ...orElse(
      "loss",
      "the whole loss to the receiver",
      "Another column gives each device's whole loss. Add this to it, or choose",
    ),
  },
  {
    words: /duty|activ|utili[sz]ation|occupancy|probab|\b(load|loading|enabled|prob)\b/,
    ...orElse(
      "activity",
      "the probability of transmitting",
      "Another column gives each device's activity. Multiply this into it, or choose",
    ),
  },
  {
    words: /gain|azimuth|tilt|beam|bearing|heading|pattern|\b(dbi|dbd|az|azi)\b/,
    advice: () =>
      "A device's own antenna is not modelled. Give its EIRP toward the receiver as eirp_dbm, unless its gain is in loss_db.",
  },
  {
    words: /pow|pwr|db ?[mw]|ei?rp|watt/,
    ...orElse("power", "the transmit level"),
  },
  {
    words: /band ?width|\bbw\b/,
    advice: () =>
      "All of a device's power counts as interference. Give as eirp_dbm the part that falls in the receiver's band.",
  },
  {
    // A propagation tool takes these as its inputs, so a loss from one holds them.
    words:
      /height|altitude|elevation|indoor|outdoor|clutter|terrain|freq|\b(z|h|alt|elev|agl|amsl|haat|floor|[mg]hz|channel|band)\b/,
    advice: (read) =>
      read.has("loss")
        ? "Height, surroundings and frequency are taken to be in each device's loss already."
        : "The path loss depends on the horizontal distance alone. To allow for height, surroundings or frequency, give each device's whole loss as loss_db.",
  },
  {
    words: /\b(count|quantity|qty)\b/,
    advice: () => "Each row is one device. Repeat the row for several at one place.",
  },
];

const wordsOf = (header: string) =>
  header
    .replace(/([a-z])([A-Z][a-z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}]+/gu, " ");

/**
 * One warning for each topic of the columns that look relevant and were not read.
 * @param leftOut - Columns that the user has left out on purpose.
 */
export function unreadWarnings(
  headers: readonly string[],
  read: ReadonlySet<string>,
  leftOut: ReadonlySet<string>,
  describeOption: OptionWording,
): string[] {
  const topicOf = (header: string) => TOPICS.find(({ words }) => words.test(wordsOf(header)));
  return TOPICS.flatMap((topic) => {
    const found = headers.filter((header) => topicOf(header) === topic);
    const advice =
      found.length > 0 && !leftOut.has(topic.key ?? "") && topic.advice(read, found[0], describeOption);
    if (!advice) return [];
    const names = listed(found.map((header) => `"${header}"`));
    return [
      `${found.length > 1 ? `the columns ${names} were` : `the column ${names} was`} not read. ${advice}`,
    ];
  });
}
