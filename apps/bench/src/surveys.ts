import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { randomStreams } from "@shadowfield/core";
import { shadowField, trackShadowing } from "@shadowfield/fields";
import { fitSurvey } from "@shadowfield/survey";
import { runCommand } from "./command.js";
import { DATA } from "./data.js";
import { printTable } from "./report.js";

const correlation = { kind: "exponential", decorrelationM: 50 };
const ROUTES = 300;

function inScratch<T>(work: (pathOf: (name: string) => string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "shadowfield-bench-"));
  try {
    return work((name) => join(folder, name));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function syntheticCsv(count: number, spanM: number): string {
  const random = randomStreams(1, "bench").at(0);
  const points = Array.from({ length: count }, () => [
    20 + spanM * random.uniform(),
    spanM * random.uniform(),
  ]);
  const values = shadowField({ correlation, sigmaDb: 6, nuggetDb: 2, sinusoids: 4096, seed: 1 }).sample(
    points,
  );
  return `x_m,y_m,rss_dbm\n${points.map(([x, y], i) => [x, y, values[i] - 30 * Math.log10(Math.hypot(x, y))]).join("\n")}\n`;
}

export function surveyFits(): void {
  const rows = inScratch((pathOf) => {
    const [survey, model] = [pathOf("survey.csv"), pathOf("model.json")];
    const fit = (count: number, spanM: number) => {
      writeFileSync(survey, syntheticCsv(count, spanM));
      return [`\`fit\`, ${count} rows`, runCommand("fit --transmitter 0,0", survey, "--out", model)] as const;
    };
    const runs = [fit(4000, 1500), fit(100_000, 5000)];
    return [
      ...runs,
      [
        "`predict` from those to 500 × 500",
        runCommand("predict --size 500", survey, "--model", model, "--out", pathOf("map.npy")),
      ] as const,
    ];
  });
  printTable(
    "Fits and maps",
    ["Work", "Seconds", "Peak MB"],
    rows.map(([name, { seconds, megabytes }]) => [name, seconds.toFixed(1), megabytes.toFixed(0)]),
  );
  const travelledM = Array.from({ length: 200 }, (_, k) => 50 + 5 * k);
  const shares = (["auto", "none"] as const).map((kind) => {
    const covered = Array.from({ length: ROUTES }, (_, seed) => {
      const { shadowingDb } = trackShadowing({
        correlation,
        sigmaDb: 6,
        nuggetDb: 2,
        travelledM,
        seed: `route ${seed}`,
      });
      const survey = {
        pointsM: travelledM.map((x) => [x, 0]),
        rssDbm: travelledM.map((x, i) => shadowingDb[i] - 30 * Math.log10(x)),
        transmitterM: [0, 0],
      };
      const [low, high] =
        fitSurvey(survey, { correlation: kind, validate: false }).fit.intervals.exponents[0] ?? [];
      return Number(low) <= 3 && 3 <= Number(high);
    });
    return `${((100 * covered.filter(Boolean).length) / ROUTES).toFixed(1)} %`;
  });
  printTable(`The exponent's 95 % interval on ${ROUTES} routes`, ["Ours", "Least squares"], [shares]);
}

/** Ordinary kriging of a least-squares trend under an exponential model: its RMSE for the random split and for the grid. */
const POWDER_BASELINES = {
  "cbrssdr1-honors-comp": [5.53, 5.9],
  "cbrssdr1-bes-comp": [5.41, 6.89],
  "guesthouse-nuc2-b210": [5.63, 5.62],
};
const BLE_BASELINE = 3.55;

function rowsOf(path: string): Record<string, string>[] {
  const [header, ...rows] = readFileSync(join(DATA, path), "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(header.map((name, k) => [name, cells[k]])));
}

function scored(name: string, baselineDb: number, truths: readonly number[], ...args: string[]): string[] {
  const { points } = runCommand<{ points: { rssDbm: number; sdDb: number }[] }>("predict", ...args).result;
  const errors = points.map(({ rssDbm }, i) => truths[i] - rssDbm);
  const covered = points.filter(({ sdDb }, i) => Math.abs(errors[i]) <= 1.96 * sdDb).length;
  return [
    name,
    Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length).toFixed(2),
    baselineDb.toFixed(2),
    `${((100 * covered) / errors.length).toFixed(1)} %`,
  ];
}

export function radioMaps(): void {
  if (!existsSync(join(DATA, "powder-462mhz")))
    return console.error(
      "Skipped the radio maps: set SHADOWFIELD_DATA to the folder that holds powder-462mhz and ble-tetam.",
    );
  const [readings, splits, receivers] = ["single_tx", "splits", "receivers"].map((name) =>
    rowsOf(`powder-462mhz/${name}.csv`),
  );
  const powder = inScratch((pathOf) =>
    Object.entries(POWDER_BASELINES).flatMap(([receiver, baselines]) =>
      ["random_test", "grid_test"].map((split, k) => {
        const [training, tests] = [
          (i: number) => [split, "indoor", "off_campus", "unused"].every((flag) => splits[i][flag] === "0"),
          (i: number) => splits[i][split] === "1",
        ].map((isIn) => readings.filter((row, i) => isIn(i) && Number(row[receiver]) !== -101));
        writeFileSync(
          pathOf("train.csv"),
          `lat,lon,rss\n${training.map((row) => [row.tx_x_coord, row.tx_y_coord, row[receiver]]).join("\n")}`,
        );
        writeFileSync(
          pathOf("test.csv"),
          `lat,lon\n${tests.map((row) => [row.tx_x_coord, row.tx_y_coord]).join("\n")}`,
        );
        const { lat, lon } = receivers.find((row) => row.receiver === receiver) ?? {};
        return scored(
          `POWDER ${receiver}, ${split}`,
          baselines[k],
          tests.map((row) => Number(row[receiver])),
          pathOf("train.csv"),
          "--at",
          pathOf("test.csv"),
          "--transmitter",
          `${lat},${lon}`,
        );
      }),
    ),
  );
  const [first, second, sensors] = ["survey_1", "survey_2", "sensors"].map((name) =>
    join(DATA, `ble-tetam/${name}.csv`),
  );
  const ble = scored(
    "BLE survey 2",
    BLE_BASELINE,
    rowsOf("ble-tetam/survey_2.csv").map((row) => Number(row.mean_dbm)),
    first,
    "--at",
    second,
    "--transmitters",
    sensors,
  );
  printTable(
    "Radio maps of real measurements",
    ["Data", "RMSE, dB", "Plain kriging, dB", "In the 95 % interval"],
    [...powder, ble],
  );
}
