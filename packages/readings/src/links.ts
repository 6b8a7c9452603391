import { booleanField, InputError, numberField, withDefault } from "@shadowfield/core";
import { describeValue, grouped, linesText, METRES_PER_NS } from "@shadowfield/core/parts";
import { type ColumnSpec, LENGTH_UNITS } from "@shadowfield/io";
import type { ReadingOptions, TableReading } from "./api.js";
import { clearMarkers } from "./levels/markers.js";
import { matrixLinks } from "./levels/matrix.js";
import { DISTANCE, ENDS, LEVEL, LOSS, PLACE_COLUMNS } from "./table/headers.js";
import { optional, optionError, settingsOf, withColumns } from "./table/options.js";
import { readColumns } from "./table/read-columns.js";

/** One reading between two nodes, as `locateNetwork` of `@shadowfield/localization` takes it. */
export interface LinkReading {
  /** The node that sends. */
  readonly a: string;
  /** The node that receives. */
  readonly b: string;
  /** `null` for a link that was tried and not heard. */
  readonly rssDbm?: number | null;
  /** Measured, or worked out from a delay. */
  readonly rangeM?: number;
  /** From b toward a. */
  readonly bearingDeg?: number;
  /** The share of the packets that arrived. */
  readonly receptionRate?: number;
}

/** How to read links. */
export interface LinkReadingOptions extends ReadingOptions {
  /** The file is a square matrix of levels, whose rows send. Default false. */
  readonly matrix?: boolean;
  /** The transmit level, which turns a column of losses into levels. Default 0. */
  readonly powerDbm?: number;
  /** What to take off each delay. */
  readonly delayBiasNs?: number;
}

/** The readings among the nodes of a network. */
export interface LinkReadings extends TableReading {
  /** In the order of the file. */
  readonly readings: readonly LinkReading[];
}

const measurement = (header: string, names: string[], units: ColumnSpec["units"]): ColumnSpec => ({
  header,
  names,
  units,
  optional: true,
  mayBeMissing: true,
});
const same = (value: number) => value;
const IN_NS = Object.fromEntries(
  Object.entries({ ps: 1e-3, ns: 1, us: 1e3, ms: 1e6, s: 1e9 }).map(([unit, ns]) => [
    unit,
    (value: number) => ns * value,
  ]),
);

const COLUMNS = {
  ...ENDS,
  rss: { ...LEVEL, optional: true },
  loss: { ...LOSS, optional: true, mayBeMissing: true },
  range: measurement("range_m", ["range", "measured range", "measured distance"], LENGTH_UNITS),
  distance: measurement(
    "distance_m",
    DISTANCE.names.filter((name) => name !== "range"),
    LENGTH_UNITS,
  ),
  delay: measurement("delay_ns", ["delay", "toa", "tof", "time of flight"], IN_NS),
  bearing: measurement("bearing_deg", ["bearing", "aoa"], {
    deg: same,
    degrees: same,
    rad: (value) => (value * 180) / Math.PI,
  }),
  rate: measurement("reception_rate", ["reception rate", "prr", "pdr"], {
    percent: (value) => value / 100,
    pct: (value) => value / 100,
  }),
};

/**
 * Reads links between nodes a and b, with any of a level or a loss, a range, a delay, a bearing and a reception rate.
 * @example
 * const bytes = new TextEncoder().encode("from,to,rssi\np,A,-61\np,B,\n");
 * (await readLinks(bytes)).readings[1]; // { a: "p", b: "B", rssDbm: null }
 */
export async function readLinks(bytes: Uint8Array, options: LinkReadingOptions = {}): Promise<LinkReadings> {
  const settings = settingsOf(options, {
    matrix: withDefault(booleanField(), false),
    powerDbm: withDefault(numberField(), 0),
    delayBiasNs: optional(numberField()),
  });
  const { source, powerDbm, delayBiasNs, describeOption } = settings;
  if (settings.matrix) {
    const { links, warnings } = matrixLinks(bytes, settings);
    const readings = links.map(({ a, b, rssDbm }) => ({ a, b, rssDbm }));
    return { source, readings, lines: links.map(({ line }) => line), warnings };
  }
  // The other choices are for the table of anchors.
  const table = readColumns(
    bytes,
    COLUMNS,
    withColumns(settings, (key) => !(key in PLACE_COLUMNS || key === "id")),
  );
  const { loss, delay, bearing, rate, distance } = table.columns;
  const rss = table.columns.rss ?? loss?.map((lossDb) => powerDbm - lossDb);
  const { a = [], b = [] } = table.texts;
  // Beside a measurement, a distance is more likely the true one, as `links` writes it.
  const isDistanceRead = !(rss ?? table.columns.range ?? delay ?? bearing ?? rate);
  const range = table.columns.range ?? (isDistanceRead ? distance : undefined);
  if (isDistanceRead && !range && table.otherHeaders.length > 0)
    throw new InputError(
      `${source} has no column rss_dbm, range_m, delay_ns, bearing_deg or reception_rate. If ${describeValue(table.otherHeaders[0])} is one, pass ${describeOption("columns.rss", table.otherHeaders[0])} or the like. For connectivity alone, keep only a and b.`,
    );
  if (!delay && delayBiasNs !== undefined)
    throw optionError(
      settings,
      "delayBiasNs",
      ` does not apply: ${source} has no column delay_ns. Leave it out.`,
    );
  const warnings = [...table.warnings, ...(rss ? clearMarkers([rss], settings) : [])];
  if (distance && !isDistanceRead)
    warnings.push(`${source}: the distances were not used. If they are measured, name their column range_m.`);

  const rows = table.lines.map((line, row) => {
    const at = (column: Float64Array | undefined) =>
      column && !Number.isNaN(column[row]) ? column[row] : undefined;
    const delayNs = at(delay);
    const values = {
      rssDbm: at(rss),
      rangeM:
        at(range) ?? (delayNs === undefined ? undefined : METRES_PER_NS * (delayNs - (delayBiasNs ?? 0))),
      bearingDeg: at(bearing),
      receptionRate: at(rate),
    };
    const isBlank =
      Boolean(rss ?? range ?? delay ?? bearing ?? rate) &&
      Object.values(values).every((value) => value === undefined);
    const reading: LinkReading = {
      a: a[row],
      b: b[row],
      ...(isBlank ? (rss ? { rssDbm: null } : { receptionRate: 0 }) : values),
    };
    return { line, reading, isBlank };
  });
  const [blank, own] = [
    rows.filter(({ isBlank }) => isBlank),
    rows.filter(({ reading }) => reading.a === reading.b),
  ];
  const linesOf = (some: typeof rows) => linesText(some.map(({ line }) => line));
  if (blank.length > 0)
    warnings.push(
      `${source}: ${grouped(blank.length)} links have no reading, and count as tried and not heard (${linesOf(blank)}).`,
    );
  if (own.length > 0)
    warnings.push(
      `${source}: ${grouped(own.length)} rows join a node to itself, and were left out (${linesOf(own)}).`,
    );
  const kept = rows.filter(({ reading }) => reading.a !== reading.b);
  if (kept.length === 0) throw new InputError(`${source} holds no link between two nodes.`);
  return {
    source,
    readings: kept.map(({ reading }) => reading),
    lines: kept.map(({ line }) => line),
    warnings,
  };
}
