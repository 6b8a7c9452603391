import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runCommand } from "./command.js";
import { dataFolder } from "./data.js";
import { runPython } from "./python.js";
import { printTable } from "./report.js";
import { inScratch } from "./scratch.js";
import { compared } from "./summary.js";

const RECEIVERS = ["cbrssdr1-honors-comp", "cbrssdr1-bes-comp", "guesthouse-nuc2-b210"];
const METRES_PER_DEGREE = (6_371_000 * Math.PI) / 180;

type Row = Record<string, string>;

/** A reading as the peer takes it. It kriges each `group` apart. */
interface Reading {
  readonly group: string;
  readonly offsetM: readonly number[];
  readonly rssDbm: number;
}

/** The peer fits its covariance on every `thinning`-th training reading. */
interface Split {
  readonly training: readonly Reading[];
  readonly tests: readonly Reading[];
  readonly thinning: number;
}

function rowsOf(folder: string, name: string): Row[] {
  const [header, ...rows] = readFileSync(join(folder, `${name}.csv`), "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(header.map((column, k) => [column, cells[k]])));
}

const rmsGap = (first: readonly number[], second: readonly number[]) =>
  Math.sqrt(first.reduce((sum, value, i) => sum + (value - second[i]) ** 2, 0) / second.length);

function scored(name: string, split: Split, ...args: string[]): string[] {
  const { points } = runCommand<{ points: { rssDbm: number; sdDb: number }[] }>("predict", ...args).result;
  const [ours, truths] = [points, split.tests].map((all) => all.map(({ rssDbm }) => rssDbm));
  const covered = points.filter(({ rssDbm, sdDb }, i) => Math.abs(truths[i] - rssDbm) <= 1.96 * sdDb).length;
  const errorDb = rmsGap(ours, truths);
  const queries = split.tests.map(({ group, offsetM }) => ({ group, offsetM }));
  const theirs = runPython<number[]>("kriging_numpy.py", [], { ...split, tests: queries });
  const peerCells = (predictions: number[]) => {
    const [gapDb, peerDb] = [ours, truths].map((values) => rmsGap(predictions, values));
    // The methods differ, but two maps of one survey are far nearer to each other than to noisy readings.
    if (!(gapDb < peerDb / 2)) throw new Error(`${name}: the map differs from its peer's by ${gapDb} dB.`);
    const checked = `maps, to ${gapDb.toFixed(1)} dB`;
    return [
      peerDb.toFixed(2),
      compared({ work: `Error on ${name}`, peer: "plain kriging", ratio: peerDb / errorDb, checked }),
    ];
  };
  return [
    name,
    errorDb.toFixed(2),
    ...(theirs ? peerCells(theirs) : ["", ""]),
    `${((100 * covered) / truths.length).toFixed(1)} %`,
  ];
}

function powder(folder: string): string[][] {
  const [readings, splits, receivers] = ["single_tx", "splits", "receivers"].map((name) =>
    rowsOf(folder, name),
  );
  return RECEIVERS.flatMap((receiver) =>
    ["random_test", "grid_test"].map((split) => {
      const [training, tests] = [
        (i: number) => [split, "indoor", "off_campus", "unused"].every((flag) => splits[i][flag] === "0"),
        (i: number) => splits[i][split] === "1",
      ].map((isIn) => readings.filter((row, i) => isIn(i) && Number(row[receiver]) !== -101));
      const { lat, lon } = receivers.find((row) => row.receiver === receiver) ?? {};
      const readingOf = (row: Row): Reading => ({
        group: receiver,
        offsetM: [
          METRES_PER_DEGREE *
            (Number(row.tx_y_coord) - Number(lon)) *
            Math.cos((Number(lat) * Math.PI) / 180),
          METRES_PER_DEGREE * (Number(row.tx_x_coord) - Number(lat)),
        ],
        rssDbm: Number(row[receiver]),
      });
      return inScratch((pathOf) => {
        const [survey, places] = [pathOf("train.csv"), pathOf("test.csv")];
        writeFileSync(
          survey,
          `lat,lon,rss\n${training.map((row) => [row.tx_x_coord, row.tx_y_coord, row[receiver]]).join("\n")}`,
        );
        writeFileSync(places, `lat,lon\n${tests.map((row) => [row.tx_x_coord, row.tx_y_coord]).join("\n")}`);
        return scored(
          `POWDER ${receiver}, ${split}`,
          { training: training.map(readingOf), tests: tests.map(readingOf), thinning: 6 },
          ...[survey, "--at", places, "--transmitter", `${lat},${lon}`],
        );
      });
    }),
  );
}

function ble(folder: string): string[][] {
  const sensors = new Map(rowsOf(folder, "sensors").map((row) => [row.sensor, row]));
  const [training, tests] = ["survey_1", "survey_2"].map((name) =>
    rowsOf(folder, name).map((row) => ({
      group: row.sensor,
      offsetM: ["x_m", "y_m", "z_m"].map(
        (axis) => Number(row[axis]) - Number(sensors.get(row.sensor)?.[axis]),
      ),
      rssDbm: Number(row.mean_dbm),
    })),
  );
  const [first, second, places] = ["survey_1", "survey_2", "sensors"].map((name) =>
    join(folder, `${name}.csv`),
  );
  return [
    scored("BLE survey 2", { training, tests, thinning: 1 }, first, "--at", second, "--transmitters", places),
  ];
}

/** `predict` with its defaults, on held-out measurements. */
export function radioMaps(): void {
  const rows = Object.entries({ "powder-462mhz": powder, "ble-tetam": ble }).flatMap(([name, score]) => {
    const folder = dataFolder(name);
    return folder === null ? [] : score(folder);
  });
  if (rows.length > 0)
    printTable(
      "Radio maps of real measurements",
      ["Data", "RMSE, dB", "Plain kriging, dB", "Ratio", "In the 95 % interval"],
      rows,
    );
}
