import { InputError } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import { type ColumnSpec, LENGTH_UNITS } from "@shadowfield/io";
import { type NetworkReading, rangeFromTiming } from "@shadowfield/localization";
import { sourceName } from "../../files.js";
import { readColumns } from "../../positions.js";
import { refuseFlags } from "../../refusals.js";
import { matrixLinks } from "../../survey/levels.js";
import { DISTANCE, ENDS, LEVEL, LOSS } from "../../survey/sheet.js";
import { grouped, linesText } from "../../terminal.js";
import { clearMarkers } from "../fingerprint/levels.js";
import type { LocateNetworkFlags } from "./command.js";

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

export async function readLinks(path: string, flags: LocateNetworkFlags) {
  const source = sourceName(path);
  if (flags.matrix) {
    const { links, warnings } = await matrixLinks(path, flags);
    return {
      source,
      readings: links.map(({ from, to, rssDbm }) => ({ a: from, b: to, rssDbm })),
      lines: links.map(({ line }) => line),
      warnings,
    };
  }
  const table = await readColumns(path, COLUMNS, {
    ...flags,
    column: flags.column?.filter(([key]) => !/^(x|y|z|lat|lon|id)$/.test(key)),
  });
  const { loss, delay, bearing, rate, distance } = table.columns;
  const rss = table.columns.rss ?? loss?.map((lossDb) => (flags.power ?? 0) - lossDb);
  const { a = [], b = [] } = table.texts;
  // Beside a measurement, a distance is more likely the true one, as `links` writes it.
  const isDistanceRead = !(rss ?? table.columns.range ?? delay ?? bearing ?? rate);
  const range = table.columns.range ?? (isDistanceRead ? distance : undefined);
  if (isDistanceRead && !range && table.otherHeaders.length > 0)
    throw new InputError(
      `${source} has no column rss_dbm, range_m, delay_ns, bearing_deg or reception_rate. If ${describeValue(table.otherHeaders[0])} is one, pass --column "rss=${table.otherHeaders[0]}" or the like. For connectivity alone, keep only a and b.`,
    );
  if (!delay) refuseFlags({ "--delay-bias": flags.delayBias }, `${source} has no column delay_ns`);
  const warnings = [...table.warnings, ...(rss ? clearMarkers([rss], source) : [])];
  if (distance && !isDistanceRead)
    warnings.push(`${source}: the distances were not used. If they are measured, name their column range_m.`);

  const rows = table.lines.map((line, row) => {
    const at = (column: Float64Array | undefined) =>
      column && !Number.isNaN(column[row]) ? column[row] : undefined;
    const delayNs = at(delay);
    const values = {
      rssDbm: at(rss),
      rangeM:
        at(range) ??
        (delayNs === undefined ? undefined : rangeFromTiming({ delayNs, biasNs: flags.delayBias })),
      bearingDeg: at(bearing),
      receptionRate: at(rate),
    };
    const isBlank =
      Boolean(rss ?? range ?? delay ?? bearing ?? rate) &&
      Object.values(values).every((value) => value === undefined);
    const reading: NetworkReading = {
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
