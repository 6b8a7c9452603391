// The default estimators beside those of the papers: on public measurements, in simulation, and for speed.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Point, randomStreams } from "@shadowfield/core";
import {
  type Fix,
  type LocalizationScenario,
  localizationTrials,
  locateEmitter,
  locateEmitters,
  locateNetwork,
  type NetworkOptions,
  type NetworkReading,
  positionErrors,
} from "@shadowfield/localization";
import { dataFolder } from "./data.js";
import { ble, type FingerprintSet, linesOf, placeOf, powder } from "./fingerprints-data.js";
import { printTable, timed } from "./report.js";

const HEADER = ["Case", "Method", "Mean / median / RMS (m)", "In ellipse", "Time"];
const percent = (share: number) => `${(100 * share).toFixed(1)} %`;
const duration = (ms: number) => (ms < 100 ? `${ms.toPrecision(2)} ms` : `${(ms / 1000).toPrecision(2)} s`);

function rowOf(
  name: string,
  method: string,
  fixes: readonly Fix[],
  truthsM: readonly Point[],
  time: string,
): string[] {
  const { summary, unlocated } = positionErrors(fixes, truthsM);
  const errors = [summary?.meanM, summary?.medianM, summary?.rmsM]
    .map((value) => value && Number(value.toPrecision(3)))
    .join(" / ");
  const coverage = summary?.coverage ?? null;
  return [
    name,
    method,
    errors + (unlocated > 0 ? ` (${unlocated} not located)` : ""),
    coverage === null ? "" : percent(coverage),
    time,
  ];
}

function networkRow(
  name: string,
  label: string,
  options: NetworkOptions,
  truthOf: (id: number) => Point,
): string[] {
  const { result, ms } = timed(() => locateNetwork(options));
  return rowOf(
    name,
    label,
    result.nodes,
    result.nodes.map(({ id }) => truthOf(Number(id))),
    duration(ms),
  );
}

function office(folder: string): string[][] {
  const places = new Map(linesOf(folder, "nodes.csv").map((line) => [Number(line.id), placeOf(line)]));
  const truthOf = (id: number) => places.get(id) as Point;
  const network = {
    readings: linesOf(folder, "links.csv").map(({ a, b, rss_db }) => ({ a, b, rssDbm: Number(rss_db) })),
    anchors: [3, 10, 35, 44].map((id) => ({ id, positionM: truthOf(id) })),
  };
  const first = networkRow("Office, 40 nodes", "`auto`", network, truthOf);
  const seeds = Array.from({ length: 20 }, (_, k) => {
    const { nodes } = locateNetwork({ ...network, seed: k + 1 });
    return Number(
      positionErrors(
        nodes,
        nodes.map(({ id }) => truthOf(Number(id))),
      ).summary?.rmsM,
    );
  });
  const channel = { exponent: 2.3, sigmaDb: 3.92, powerDbm: -37.47 };
  return [
    first,
    [
      "",
      "`auto`, seeds 1 to 20",
      `RMS ${Math.min(...seeds).toPrecision(3)} to ${Math.max(...seeds).toPrecision(3)}`,
      "",
      "",
    ],
    networkRow(
      "",
      "`rss-bias-reduced`, told the channel",
      { ...network, channel, method: "rss-bias-reduced" },
      truthOf,
    ),
  ];
}

/** No position is used, not even the survey's: the estimators see the receivers' places and the levels alone. */
function emissions({ tests, stationsM: sensorsM = [] }: FingerprintSet): string[][] {
  return Object.entries(tests).flatMap(([name, { pointsM, rssDbm: rows }]) => {
    const rssDbm = rows.map((row) => Array.from(row));
    const ways = {
      "`auto`, all together": () => locateEmitters({ sensorsM, rssDbm }).fixes,
      "`auto`, one by one": () => rssDbm.map((row) => locateEmitter({ sensorsM, rssDbm: row })),
      "`nlsr`, exponent 3": () =>
        locateEmitters({ sensorsM, rssDbm, method: "nlsr", channel: { exponent: 3 } }).fixes,
    };
    return Object.entries(ways).map(([label, way], k) => {
      const { result, ms } = timed(way);
      return rowOf(k === 0 ? name : "", label, result, pointsM, `${duration(ms / rssDbm.length)} each`);
    });
  });
}

function lora(folder: string): string[][] {
  return ["indoor", "outdoor"].map((site) => {
    const [sensorsM, levels, [truthM]] = ["anchors_coords", "avg_rssi", "target_coords"].map((name) =>
      readFileSync(join(folder, "localization_data", `${site}_${name}.txt`), "utf8")
        .trim()
        .split(/\r?\n/)
        .map((line) => line.trim().split(/\s+/).map(Number)),
    );
    return rowOf(
      `LoRa ${site}, one trial`,
      "`auto`",
      [locateEmitter({ sensorsM, rssDbm: levels.map(([dbm]) => dbm || null) })],
      [truthM],
      "",
    );
  });
}

const square = (sideM: number) => ({ minXM: 0, maxXM: sideM, minYM: 0, maxYM: sideM });
const exponential = (decorrelationM: number) => ({ kind: "exponential", decorrelationM });
const EMITTER = {
  kind: "emitter",
  region: square(1000),
  sensors: 10,
  channel: { exponent: 4, sigmaDb: 8, correlation: exponential(150 / Math.LN2) },
} as const;
const NETWORK = {
  kind: "network",
  region: square(20),
  nodes: 30,
  channel: { exponent: 2.5, sigmaDb: 4 },
} as const;
const SHARED = { exponent: 2.5, sigmaDb: 3.6, nuggetDb: 1.8, correlation: exponential(5) };
const BLIND = { calibrated: false };

const SIMULATIONS: readonly (readonly [string, LocalizationScenario, number, readonly object[]])[] = [
  ["Emitter, 10 sensors, 8 dB", EMITTER, 1000, [{}, BLIND, { method: "mler" }]],
  [
    "The same at 0.3 dB",
    { ...EMITTER, channel: { ...EMITTER.channel, sigmaDb: 0.3 } },
    1000,
    [{}, { method: "mler" }],
  ],
  ["30 nodes, 4 dB", NETWORK, 20, [BLIND, { method: "rss" }]],
  [
    "The same at 0.3 dB",
    { ...NETWORK, channel: { exponent: 2.5, sigmaDb: 0.3 } },
    20,
    [{}, { method: "rss" }],
  ],
  [
    "The same, 4 dB, correlated",
    { ...NETWORK, channel: SHARED },
    20,
    [{}, BLIND, { method: "rss-correlated" }, { method: "rss" }],
  ],
  [
    "The same by NeSh",
    { ...NETWORK, channel: { ...SHARED, correlation: exponential(2), linkMethod: "nesh" } },
    8,
    [BLIND, { method: "rss" }],
  ],
];

function simulated([name, scenario, count, variants]: (typeof SIMULATIONS)[number]): string[][] {
  return variants.map((variant, k) => {
    const chosen = { ...scenario, ...variant };
    const { run } = localizationTrials(chosen);
    const trials = Array.from({ length: count }, (_, index) => run(1, index));
    const rmsOf = (values: number[]) => (Math.hypot(...values) / Math.sqrt(values.length)).toPrecision(3);
    const total = (key: "covered" | "withEllipse") => trials.reduce((sum, trial) => sum + trial[key], 0);
    return [
      k === 0 ? name : "",
      `\`${chosen.method ?? "auto"}\`${chosen.calibrated === false ? ", told nothing" : ""}`,
      rmsOf(trials.flatMap(({ errorsM }) => errorsM)),
      k === 0 ? rmsOf(trials.flatMap(({ boundsM }) => boundsM)) : "",
      percent(total("covered") / total("withEllipse")),
    ];
  });
}

/** 1000 nodes and 50 anchors on 300 m squared, with about 14 links each, and emitters among 10 sensors. */
function speeds(): string[][] {
  const random = randomStreams(1, "speed").at(0);
  const scattered = (count: number, sideM: number) =>
    Array.from({ length: count }, () => [sideM * random.uniform(), sideM * random.uniform()]);
  const gap = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const places = scattered(1050, 300);
  const all = places.flatMap((from, a) =>
    places
      .slice(0, a)
      .map((to, b) => ({ a, b, rssDbm: -40 - 25 * Math.log10(gap(from, to)) + 4 * random.normal() })),
  );
  const anchors = places.slice(0, 50).map((positionM, id) => ({ id, positionM }));
  const cuts: Record<string, readonly NetworkReading[]> = {
    "1000 nodes, links up to 20 m": all.filter(({ a, b }) => gap(places[a], places[b]) <= 20),
    "1000 nodes, links above -71 dBm": all.filter(({ rssDbm }) => rssDbm > -71),
  };
  const channel = { exponent: 2.5, powerDbm: -40, sigmaDb: 4 };
  const truthsM = scattered(2000, 1000);
  const readings = truthsM.map((atM) => {
    const sensorsM = scattered(10, 1000);
    return {
      sensorsM,
      rssDbm: sensorsM.map((sensor) => -40 * Math.log10(gap(sensor, atM)) + 8 * random.normal()),
    };
  });
  const emitterRow = (name: string, label: string, options: object) => {
    const { result, ms } = timed(() => readings.map((reading) => locateEmitter({ ...reading, ...options })));
    return rowOf(name, label, result, truthsM, `${duration(ms / readings.length)} each`);
  };
  return [
    emitterRow("Emitter, 10 sensors", "`auto`", {}),
    emitterRow("", "`nlsr`, told the exponent", { method: "nlsr", channel: { exponent: 4 } }),
    ...Object.entries(cuts).flatMap(([name, readings]) => [
      networkRow(name, "`auto`", { readings, anchors }, (id) => places[id]),
      networkRow(
        "",
        "`rss`, told the channel",
        { readings, anchors, channel, method: "rss" },
        (id) => places[id],
      ),
    ]),
  ];
}

export function localization(): void {
  const sets = {
    "patwari2003-office": office,
    "ble-tetam": (folder: string) => emissions(ble(folder)),
    "powder-462mhz": (folder: string) => emissions(powder(folder, "grid_test")),
    "lora-ranging": lora,
  };
  const measured = Object.entries(sets).flatMap(([name, rowsIn]) => {
    const folder = dataFolder(name);
    return folder ? rowsIn(folder) : [];
  });
  if (measured.length > 0) printTable("Localization on measurements", HEADER, measured);
  printTable("Speed of localization", HEADER, speeds());
  printTable(
    "Localization in simulation",
    ["Case", "Method", "RMS (m)", "Bound (m)", "In ellipse"],
    SIMULATIONS.flatMap(simulated),
  );
}
