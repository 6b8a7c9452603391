// The public fingerprint sets, split and projected as their own notes describe.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Point } from "@shadowfield/core";
import type { FingerprintSurvey } from "@shadowfield/localization";

type Line = Readonly<Record<string, string>>;

/** A survey, and the named sets of queries that it is to locate. */
export interface FingerprintSet {
  readonly train: FingerprintSurvey;
  /** Where the fixed ends stand, if the set says so. */
  readonly stationsM?: readonly Point[];
  readonly tests: Readonly<Record<string, FingerprintSurvey>>;
}

const cellsOf = (path: string) =>
  readFileSync(path, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));

export function linesOf(...path: string[]): Line[] {
  const [header, ...rows] = cellsOf(join(...path));
  return rows.map((cells) => Object.fromEntries(header.map((name, k) => [name, cells[k]])));
}

export const placeOf = (line: Line) => [Number(line.x_m), Number(line.y_m)];

function grouped<T>(items: readonly T[], keyOf: (item: T) => string | number): T[][] {
  const groups = new Map<string | number, T[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

const METRES_PER_DEGREE = (6371e3 * Math.PI) / 180;

const onCampus = (lat: string, lon: string) => [
  (Number(lon) + 111.842) * METRES_PER_DEGREE * Math.cos((40.765 * Math.PI) / 180),
  (Number(lat) - 40.765) * METRES_PER_DEGREE,
];

export function powder(folder: string, split: "grid_test" | "random_test"): FingerprintSet {
  const receivers = linesOf(folder, "receivers.csv");
  const [lines, flags] = [linesOf(folder, "single_tx.csv"), linesOf(folder, "splits.csv")];
  const where = (isKept: (flag: Line) => boolean) => {
    const kept = lines.filter((_, i) => isKept(flags[i]));
    return {
      // The source's x is the latitude.
      pointsM: kept.map((line) => onCampus(line.tx_x_coord, line.tx_y_coord)),
      rssDbm: kept.map((line) =>
        receivers.map(({ receiver }) => (Number(line[receiver]) === -101 ? null : Number(line[receiver]))),
      ),
    };
  };
  return {
    train: where((flag) => [split, "indoor", "off_campus", "unused"].every((name) => flag[name] === "0")),
    stationsM: receivers.map(({ lat, lon }) => onCampus(lat, lon)),
    tests: { [`POWDER ${split}`]: where((flag) => flag[split] === "1") },
  };
}

const WINDOW_S = 2;

export function ble(folder: string): FingerprintSet {
  const sensors = linesOf(folder, "sensors.csv");
  const surveyOf = (name: string) => {
    const points = grouped(linesOf(folder, name), (line) => String(placeOf(line)));
    return {
      pointsM: points.map(([line]) => placeOf(line)),
      rssDbm: points.map((own) =>
        sensors.map(({ sensor }) => Number(own.find((line) => line.sensor === sensor)?.mean_dbm)),
      ),
    };
  };
  const meanOf = (packets: string[][], k: number) =>
    packets.reduce((sum, cells) => sum + Number(cells[k]), 0) / packets.length;
  const windows = readdirSync(join(folder, "tracks"))
    .flatMap((name) => {
      const packets = cellsOf(join(folder, "tracks", name)).filter((cells) => Number(cells[3]) < 0);
      const startS = Math.min(...packets.map((cells) => Number(cells[0])));
      return grouped(packets, (cells) => Math.floor((Number(cells[0]) - startS) / WINDOW_S));
    })
    .map((packets) => ({
      at: [meanOf(packets, 4), meanOf(packets, 5)],
      levels: sensors.map((sensor) =>
        meanOf(
          packets.filter((cells) => cells[1] === sensor.log_id),
          3,
        ),
      ),
    }))
    .filter(({ levels }) => levels.every(Number.isFinite));
  return {
    train: surveyOf("survey_1.csv"),
    stationsM: sensors.map(placeOf),
    tests: {
      "BLE survey 2": surveyOf("survey_2.csv"),
      "BLE tracks": { pointsM: windows.map(({ at }) => at), rssDbm: windows.map(({ levels }) => levels) },
    },
  };
}

export function dsi(folder: string): FingerprintSet {
  const [train, test] = ["train.csv", "test.csv"].map((name) => {
    const rows = cellsOf(join(folder, name))
      .slice(1)
      .map((cells) => cells.map(parseFloat));
    return { pointsM: rows.map((row) => row.slice(0, 2)), rssDbm: rows.map((row) => row.slice(2)) };
  });
  return { train, tests: { DSI: test } };
}

export function uji(folder: string): FingerprintSet {
  const scans = linesOf(folder, "scans.csv");
  const levels = new Map(scans.map(({ scan }) => [scan, new Float32Array(520).fill(NaN)]));
  for (const [scan, ap, dbm] of cellsOf(join(folder, "readings.csv")).slice(1))
    levels.get(scan)?.set([Number(dbm)], Number(ap) - 1);
  const [train, test] = ["train", "test"].map((split) => {
    const kept = scans.filter((line) => line.split === split);
    return {
      pointsM: kept.map(placeOf),
      rssDbm: kept.map(({ scan }) => levels.get(scan) ?? []),
      floors: kept.map(({ floor }) => floor),
      buildings: kept.map(({ building }) => building),
    };
  });
  return { train, tests: { UJI: test } };
}
