import {
  delayStatistics,
  fadingStatistics,
  nodeOffsets,
  spreadFromTracks,
  widebandChannel,
} from "@shadowfield/channel";
import { dbToLinear, InputError, linearToDb } from "@shadowfield/core";
import { fixed, naming, seedField, significant } from "@shadowfield/core/parts";
import { type ColumnSpec, encodeCsv, POWER_UNITS } from "@shadowfield/io";
import { normalized } from "@shadowfield/io/parts";
import { sourceName } from "@shadowfield/io/parts/node";
import type { LineChartOptions } from "@shadowfield/plot";
import { readSurvey } from "@shadowfield/readings";
import { readPlainTable } from "@shadowfield/readings/parts";
import { withFlagNames } from "../kit/refusals.js";
import { checkReport, deliver } from "../kit/report.js";
import { previewText } from "../kit/rows.js";
import type { TableFlags } from "../kit/table-flags.js";
import { tableAt } from "../kit/tables.js";
import { paragraphs } from "../kit/terminal.js";
import type { ChannelToolFlags } from "./flags.js";

/** A few sentences, a table and a chart. */
interface Answer {
  readonly json: object;
  readonly summary: string;
  readonly headers: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
  readonly chart: LineChartOptions;
  readonly warnings?: readonly string[];
}

const FLAGS = {
  windowDb: "--window",
  stepWavelengths: "--step-wavelengths",
  noiseDb: "--noise",
  samples: "--samples",
  bandwidthHz: "--bandwidth",
  "fading.kFactor": "--k-factor",
  "fading.m": "--m",
};
const DELAY = {
  header: "delay_ns",
  names: ["delay", "excess delay", "tau", "time"],
  units: { ns: (value: number) => value, us: (value: number) => 1000 * value },
};
const level = (header: string, ...names: string[]) => ({ header, names, units: POWER_UNITS });
const flagged = <T>(work: () => T) => withFlagNames(FLAGS, work);
const indexed = (values: ArrayLike<number>, step: number) =>
  Array.from(values, (value, k) => [k * step, value] as const);

async function columnsOf(path: string, columns: Readonly<Record<string, ColumnSpec>>, flags: TableFlags) {
  const [bytes, options] = await tableAt(path, flags);
  return readPlainTable(bytes, columns, options);
}

const toolOf =
  (answer: (path: string, flags: ChannelToolFlags) => Promise<Answer>) =>
  async (path: string, flags: ChannelToolFlags) => {
    await checkReport(flags, [".csv", ".json"], [path]);
    const { json, summary, headers, rows, chart, warnings = [] } = await answer(path, flags);
    const rounded = (i: number) =>
      rows[i].map((cell) => (typeof cell === "number" ? Number(cell.toPrecision(5)) : cell));
    await deliver(flags, {
      json: () => json,
      text: () =>
        paragraphs(
          summary,
          previewText({ count: rows.length, headers, rowAt: rounded }, flags.out !== undefined),
        ),
      warnings,
      files: { ".csv": () => encodeCsv(headers, rows) },
      figure: async () => (await import("@shadowfield/plot")).lineChart(chart),
    });
  };

export const delay = toolOf(async (path, flags) => {
  const table = await columnsOf(path, { delay: DELAY }, flags);
  const delaysNs = [...(table.columns.delay ?? [])];
  const isFilter = (header: string) => flags.where?.some(([name]) => normalized(name) === normalized(header));
  const profilesDb = table.headers.flatMap((header, index) =>
    index !== table.indices.delay &&
    !isFilter(header) &&
    (table.otherHeaders.length === 0 || table.otherHeaders.includes(header))
      ? [[...table.numbersIn(index, { units: POWER_UNITS })]]
      : [],
  );
  if (profilesDb.length === 0)
    throw new InputError(`${sourceName(path)} has no column of levels beside the delays.`);
  const found = flagged(() => delayStatistics({ delaysNs, profilesDb, windowDb: flags.window }));
  const rows = delaysNs.map((delayNs, k) => [delayNs, found.averageDb[k]] as const);
  const summary = `Over ${profilesDb.length} profiles, within ${found.windowDb} dB of the peak:\nmean delay ${fixed(found.meanDelayNs, 1)} ns, delay spread ${fixed(found.rmsDelayNs, 1)} ns, jitter ${fixed(found.jitterNs, 1)} ns\ncoherence bandwidth ${fixed(found.coherenceBandwidthHz / 1e6)} MHz, total level ${fixed(found.totalPowerDb)} dB`;
  const chart = {
    title: "Mean power-delay profile",
    xLabel: "Delay (ns)",
    yLabel: "Level (dB)",
    curves: [{ label: "", points: rows }],
  };
  return { json: found, summary, headers: ["delay_ns", "level_db"], rows, chart, warnings: table.warnings };
});

export const spread = toolOf(async (path, flags) => {
  const { columns, warnings } = await columnsOf(
    path,
    {
      x: level("along_x_dbm", "along x", "x", "track 1"),
      y: level("along_y_dbm", "along y", "y", "track 2"),
    },
    flags,
  );
  const levels = [columns.x, columns.y].map((track = new Float64Array()) => [...track]);
  const { stepWavelengths, noise: noiseDb } = flags;
  const found = flagged(() =>
    spreadFromTracks({ tracks: levels.map((track) => track.map(dbToLinear)), stepWavelengths, noiseDb }),
  );
  const names = ["along x", "along y"];
  return {
    json: found,
    summary: `Squared angular spread ${fixed(found.spreadSquared, 3)}, after ${fixed(found.noiseBias, 3)} for noise`,
    headers: ["track", "fading_rate", "end_gap_db"],
    rows: names.map((name, k) => [name, found.fadingRates[k], found.endGapsDb[k]]),
    chart: {
      title: "The two tracks",
      xLabel: "Distance (wavelengths)",
      yLabel: "Level (dBm)",
      curves: names.map((label, k) => ({ label, points: indexed(levels[k], stepWavelengths) })),
    },
    warnings: [...warnings, ...found.warnings],
  };
});

export const simulate = toolOf(async (path, flags) => {
  const spreadColumn = {
    header: "spread_squared",
    names: ["spread squared", "spread", "angular spread", "angular spread sq"],
  };
  const { columns, lines, warnings } = await columnsOf(
    path,
    { delay: DELAY, power: level("power_db", "power", "level"), spread: spreadColumn },
    flags,
  );
  const taps = lines.map((_, k) => ({
    delayNs: Number(columns.delay?.[k]),
    powerDb: Number(columns.power?.[k]),
    spreadSquared: Number(columns.spread?.[k]),
  }));
  const { shape, samples, stepWavelengths, bandwidth } = flags;
  const drawn = flagged(() =>
    widebandChannel({
      taps,
      shape,
      samples,
      stepWavelengths,
      seed: flags.seed === undefined ? undefined : seedField.read(flags.seed, "--seed"),
    }),
  );
  const { delaysNs, gains } =
    bandwidth === undefined
      ? { delaysNs: taps.map(({ delayNs }) => delayNs), gains: drawn.gains }
      : flagged(() => drawn.filtered(1e6 * bandwidth));
  const narrowbandDb = Array.from({ length: samples }, (_, k) =>
    linearToDb(drawn.narrowband[2 * k] ** 2 + drawn.narrowband[2 * k + 1] ** 2),
  );
  return {
    json: {
      seed: drawn.seed,
      stepWavelengths,
      delaysNs,
      gains: gains.map((gain) => [...gain]),
      narrowbandDb,
    },
    summary: `${delaysNs.length} taps at ${samples} positions, ${stepWavelengths} wavelengths apart, seed ${drawn.seed}`,
    headers: [
      "wavelengths",
      "narrowband_db",
      ...delaysNs.flatMap((delayNs) =>
        ["real", "imaginary"].map((part) => `${part}_${significant(delayNs, 6)}ns`),
      ),
    ],
    rows: narrowbandDb.map((levelDb, k) => [
      k * stepWavelengths,
      levelDb,
      ...gains.flatMap((gain) => [gain[2 * k], gain[2 * k + 1]]),
    ]),
    chart: {
      title: "Narrowband fading",
      xLabel: "Distance (wavelengths)",
      yLabel: "Level (dB)",
      curves: [{ label: "", points: indexed(narrowbandDb.slice(0, 4000), stepWavelengths) }],
    },
    warnings,
  };
});

export const averaging = toolOf(async (_, { samples, kFactor, m }) => {
  const fading =
    kFactor !== undefined
      ? ({ kind: "rician", kFactor } as const)
      : m !== undefined
        ? ({ kind: "nakagami", m } as const)
        : ({ kind: "rayleigh" } as const);
  const law = flagged(() => fadingStatistics(fading));
  const ways = Object.entries({ "in dB": law.averagedInDb, "in power": law.averagedInPower });
  const [inDb, inPower] = ways.map(([, average]) => flagged(() => average(samples)));
  const counts = [1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100];
  const curves = ways.map(([way, average]) => ({
    label: `Averaged ${way}`,
    points: counts.map((count) => [count, average(count).biasDb] as const),
    band: counts.map(
      (count) =>
        [
          count,
          average(count).biasDb - average(count).sdDb,
          average(count).biasDb + average(count).sdDb,
        ] as const,
    ),
  }));
  return {
    json: { fading, samples, inDb, inPower },
    summary: `The average of ${samples} readings under ${fading.kind} fading, against the mean power`,
    headers: ["averaged", "bias_db", "sd_db"],
    rows: [inDb, inPower].map(({ biasDb, sdDb }, k) => [ways[k][0], biasDb, sdDb]),
    chart: {
      title: "The error of an average, with its spread",
      xLabel: "Readings",
      yLabel: "Error (dB)",
      logAxes: ["x"],
      curves,
    },
  };
});

export const offsets = toolOf(async (path, flags) => {
  const {
    survey: { rssDbm },
    attributes: { fromIds, toIds },
    source,
    warnings,
  } = await readSurvey(...(await tableAt(path, flags, { purpose: "predict" as const })));
  if (!fromIds || !toIds)
    throw new InputError(`${source} has no columns a and b, the two ends of each link.`);
  const found = naming(source, () =>
    nodeOffsets(rssDbm.map((level, i) => ({ from: fromIds[i], to: toIds[i], rssDbm: level }))),
  );
  if (found.length === 0) throw new InputError(`${source} has no link that was read in both directions.`);
  return {
    json: { offsets: found },
    summary: `How much each of ${found.length} nodes reads too high`,
    headers: ["id", "offset_db", "standard_error_db", "relative_to"],
    rows: found.map(({ id, offsetDb, standardErrorDb, relativeTo }) => [
      id,
      offsetDb,
      standardErrorDb ?? NaN,
      relativeTo,
    ]),
    chart: {
      title: "Offsets",
      xLabel: "Node, in the order of the table",
      yLabel: "Offset (dB)",
      curves: [{ label: "", style: "dots", points: found.map(({ offsetDb }, k) => [k + 1, offsetDb]) }],
    },
    warnings,
  };
});
