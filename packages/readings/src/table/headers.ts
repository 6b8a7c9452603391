// The headers that mean each column, and the units that they may name. Case, spaces and punctuation do not matter.
import { type ColumnSpec, LENGTH_UNITS, POWER_UNITS, TIME_UNITS } from "@shadowfield/io";
import { unitInHeader } from "@shadowfield/io/parts";

const same = (value: number) => value;

export const DECIBELS = { db: same };
const DEGREES = { deg: same, degrees: same };

const axis = (name: string, ...others: string[]) => ({
  header: `${name}_m`,
  names: [
    name,
    `${name} pos`,
    `pos ${name}`,
    `${name} position`,
    `position ${name}`,
    `${name} coord`,
    `${name} coordinate`,
    ...others,
  ],
  units: LENGTH_UNITS,
});

const angle = (header: string, ...names: string[]): ColumnSpec => ({
  header,
  names: [header, ...names, `gps ${header}`],
  units: DEGREES,
});

export const PLACE_COLUMNS = {
  x: axis("x", "east", "easting"),
  y: axis("y", "north", "northing"),
  z: { ...axis("z", "height"), optional: true },
  lat: angle("lat", "latitude"),
  lon: angle("lon", "lng", "long", "longitude"),
};

/** The two ways to give a place. */
export const [METRES, LAT_LON] = [
  ["x", "y"],
  ["lat", "lon"],
];
export const PLACES = [METRES, LAT_LON];

/** A column of names. Where several headers fit, the first name here wins. */
export const nameColumn = (...names: string[]): ColumnSpec => ({
  header: names[0],
  names,
  isText: true,
  isRanked: true,
  optional: true,
});

export const required = (spec: ColumnSpec): ColumnSpec => ({ ...spec, optional: false });

/** Each name, and the same with "id" after it. */
export const withIds = (...names: string[]) => names.flatMap((name) => [name, `${name} id`]);

/** The id of a place, under its usual names and any `others`. */
export const idColumn = (...others: string[]) =>
  nameColumn("id", "node id", "node", "name", "label", "sensor", "vehicle", ...others);

/** What a table calls the fixed end of a path. */
const FIXED_ENDS = [
  "transmitter",
  "tx",
  "sensor",
  "receiver",
  "gateway",
  "anchor",
  "beacon",
  "ap",
  "bssid",
  "mac",
  "site",
  "cell",
  "pci",
];

/** Which transmitter a reading is of. */
export const TRANSMITTER = nameColumn(...FIXED_ENDS.flatMap((name) => [name, `${name} id`, `${name} name`]));

/** The id in a table of transmitters, sensors or anchors. */
export const STATION_ID = idColumn(...withIds(...FIXED_ENDS));

const LEVEL_NAMES = [
  "rss",
  "rssi",
  "rsrp",
  "rscp",
  "rxlev",
  "rx level",
  "rx",
  "prx",
  "pr",
  "level",
  "signal",
  "signal level",
  "signal strength",
  "power",
  "rx power",
  "received power",
  "mean",
  "mean rssi",
  "avg rssi",
  "dbm",
];
const end = (...names: string[]): ColumnSpec => ({ header: names[0], names, isText: true });

export const LEVEL: ColumnSpec = {
  header: "rss_dbm",
  names: LEVEL_NAMES,
  units: POWER_UNITS,
  mayBeMissing: true,
};

export const ENDS = {
  a: end("a", "from", "tx", "sender", "source", "node a", "tx id"),
  b: end("b", "to", "rx", "receiver", "target", "node b", "rx id"),
};

export const DISTANCE: ColumnSpec = {
  header: "distance_m",
  names: ["distance", "dist", "d", "range", "separation"],
  units: LENGTH_UNITS,
};

export const LOSS: ColumnSpec = {
  header: "path_loss_db",
  names: ["path loss", "loss", "pl", "attenuation"],
  units: DECIBELS,
};

export const TIME: ColumnSpec = {
  header: "time_s",
  names: ["time", "t", "elapsed"],
  units: TIME_UNITS,
  optional: true,
};

/** Columns that describe a reading, and are taken if they are there. */
export const ATTRIBUTES = {
  transmitter: TRANSMITTER,
  time: nameColumn(
    ...["time", "timestamp", "datetime", "utc", "t"].flatMap((name) => [name, `${name} s`, `${name} utc`]),
  ),
  channel: nameColumn(
    ...["channel", "chan", "ch", "earfcn", "arfcn", "freq", "frequency"].flatMap((name) => [
      name,
      `${name} mhz`,
    ]),
  ),
  bearing: nameColumn(...["bearing", "azimuth", "orientation"].flatMap((name) => [name, `${name} deg`])),
  condition: nameColumn("los", "path", "condition", "line of sight"),
  samples: nameColumn("samples", "packets", "count"),
  network: nameColumn(...withIds("network", "deployment", "run")),
};

export const isHeaderOf = (spec: ColumnSpec, header: string) => unitInHeader(header, spec) !== undefined;

/** The same columns, where any cell may be blank. */
export const lenient = (columns: Readonly<Record<string, ColumnSpec>>) =>
  Object.fromEntries(Object.entries(columns).map(([key, spec]) => [key, { ...spec, mayBeMissing: true }]));
