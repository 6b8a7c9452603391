// The kernel knows no path loss, spread, antenna or fading formula. It interpolates tables made from the models.
import type { Antenna } from "@shadowfield/channel";
import { linearToDb, NEPERS_PER_DB, wrapDegrees } from "@shadowfield/core";
import type { PolarGrid } from "../polar/polar-field.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import type { GainQuantiles } from "../scenario/random-gain.js";
import type { Scenario } from "../scenario/scenario.js";
import { DOUBLINGS_PER_DB } from "./kernel.js";

/** A table whose entries are relative to its greatest level, so that single precision has room below. */
export interface LevelTable {
  readonly rows: number[];
  readonly peakDb: number;
  /** From the least level to the greatest. */
  readonly rangeDb: number;
}

/** Where row number `row` starts when each doubling is cut evenly into `perDoubling` rows, as a float's top bits cut it. */
function rowStart(row: number, perDoubling: number): number {
  const exponent = Math.floor(row / perDoubling);
  return 2 ** exponent * (1 + (row - exponent * perDoubling) / perDoubling);
}

function rowOf(value: number, perDoubling: number): number {
  const exponent = Math.floor(Math.log2(value));
  return exponent * perDoubling + Math.floor((value / 2 ** exponent - 1) * perDoubling);
}

/** The line through the two Gauss points of [from, to]. Its error averages to zero there, unlike a chord's. */
function lineThrough(curve: (x: number) => number, from: number, to: number) {
  const [first, second] = [0.2113, 0.7887].map((share) => from + share * (to - from));
  const slope = (curve(second) - curve(first)) / (second - first);
  return { intercept: curve(first) - slope * first, slope };
}

const RADIAL_ROWS = 64;

/** See `readRadialTable` in assembly/shadowing.ts. A row spans at most 0.8 % in distance; the level is linear across it, the spread constant. */
export function radialTable({ layout, pathLoss }: Scenario, budget: LinkBudget, grid?: PolarGrid) {
  const least = Math.fround(budget.innerRadiusM ** 2);
  const greatest = Math.fround(layout.extent.maxRadiusM ** 2);
  const gainDb = (square: number) => -pathLoss.lossDb(Math.sqrt(square));
  const ringsPerLog = grid ? 1 / (2 * NEPERS_PER_DB * grid.ringDb) : 0;
  const peakDb = gainDb(least);
  const rows: number[] = [];
  for (let row = rowOf(least, RADIAL_ROWS); row <= rowOf(greatest, RADIAL_ROWS); row++) {
    const start = rowStart(row, RADIAL_ROWS);
    const end = rowStart(row + 1, RADIAL_ROWS) / start;
    const { intercept, slope } = lineThrough((x) => DOUBLINGS_PER_DB * (gainDb(x * start) - peakDb), 1, end);
    const middle = (Math.max(least, start) + Math.min(greatest, start * end)) / 2;
    const ring = grid ? (linearToDb(start) / 2 - grid.fromDb) / grid.ringDb : 0;
    // ln x ≈ x − 1 within a row, and the kernel rounds where the grid floors.
    rows.push(
      intercept,
      slope,
      DOUBLINGS_PER_DB * budget.sigmaDb(Math.sqrt(middle)),
      ring - ringsPerLog - 0.5,
    );
  }
  return { rows, peakDb, rangeDb: peakDb - gainDb(greatest), least, greatest, ringSlope: ringsPerLog };
}

const ANTENNA_TOLERANCE_DB = 0.003;
const MAX_ANTENNA_BINS = 65_536;

/** See `addAntenna` in assembly/power.ts. Undefined if no table of bearable size follows the pattern closely enough. */
export function antennaTable(antenna: Antenna, fromDeg: number): LevelTable | undefined {
  sizes: for (let bins = 512; bins <= MAX_ANTENNA_BINS; bins *= 2) {
    const edges = new Map(
      (antenna.edgesDeg ?? [])
        .map((edgeDeg) => (wrapDegrees(edgeDeg - fromDeg) / 360) * bins)
        .map((at) => [Math.floor(at), at % 1]),
    );
    const lines: number[][] = [];
    let [peakDb, floorDb] = [-Infinity, Infinity];
    for (let bin = 0; bin < bins; bin++) {
      const gainDb = (t: number) => antenna.gainDb(fromDeg + ((bin + t) * 360) / bins);
      const jump = edges.get(bin) ?? 0;
      const { slope } = jump < 0.5 ? lineThrough(gainDb, jump, 1) : lineThrough(gainDb, 0, jump);
      const [before, after] = [0.2113 * jump, jump + 0.2113 * (1 - jump)].map((t) => gainDb(t) - slope * t);
      for (const t of [0.01, 0.3, 0.5, 0.7, 0.99]) {
        const exactDb = gainDb(t);
        [peakDb, floorDb] = [Math.max(peakDb, exactDb), Math.min(floorDb, exactDb)];
        // A bend is a single bin out of hundreds, so it may be followed less closely.
        const toleranceDb = ANTENNA_TOLERANCE_DB * (edges.has(bin) ? 20 : 1);
        if (t !== jump && Math.abs(slope * t + (t < jump ? before : after) - exactDb) > toleranceDb)
          continue sizes;
      }
      lines.push([jump, slope, before, after]);
    }
    const rows = lines.flatMap(([jump, slope, before, after]) => [
      jump,
      ...[slope, before - peakDb, after - peakDb].map((db) => DOUBLINGS_PER_DB * db),
    ]);
    return { rows, peakDb, rangeDb: peakDb - floorDb };
  }
  return undefined;
}

const GAIN_ROWS = 32;

/** See `addRandomGain` in assembly/power.ts. */
export function gainTable({ lowerDb, upperDb }: GainQuantiles): number[] {
  const rows: number[] = [];
  for (let row = -GAIN_ROWS; row <= 31 * GAIN_ROWS; row++) {
    for (const tailDb of [lowerDb, upperDb]) {
      const { intercept, slope } = lineThrough(
        (x) => DOUBLINGS_PER_DB * tailDb(x / 2 ** 32),
        rowStart(row, GAIN_ROWS),
        rowStart(row + 1, GAIN_ROWS),
      );
      rows.push(intercept, slope);
    }
  }
  return rows;
}
