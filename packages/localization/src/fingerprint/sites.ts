// A floor's rows, merged into sites, and each transmitter's levels there.
import type { Point } from "@shadowfield/core";
import { sampleMean, sampleQuantile } from "@shadowfield/numerics";
import { cellsOf, centroidOf } from "./places.js";
import type { Row } from "./survey.js";

/** One transmitter at one site that heard it. */
export interface Level {
  readonly site: number;
  readonly at: Point;
  readonly dbm: number;
  readonly count: number;
  /** The sum of the readings' squared differences from `dbm`. */
  readonly scatterDb2: number;
}

export interface Sites {
  readonly sites: readonly { readonly at: Point; readonly count: number }[];
  readonly levels: ReadonlyMap<number, readonly Level[]>;
}

/** Each transmitter needs a factorisation of this size. */
const MOST_SITES = 500;
/** Fading rarely goes further, so a reading this far from its site's median or from the path loss is pulled in. */
export const FARTHEST_DB = 20;

export const clamped = (value: number, center: number, reach: number) =>
  Math.max(center - reach, Math.min(center + reach, value));

export function sitesOf(rows: readonly Row[]): Sites {
  const levels = new Map<number, Level[]>();
  const sites = cellsOf(rows, MOST_SITES).map((cell, site) => {
    const at = centroidOf(cell);
    const readings = new Map<number, number[]>();
    for (const { heard, dbm } of cell)
      heard.forEach((column, k) => readings.get(column)?.push(dbm[k]) ?? readings.set(column, [dbm[k]]));
    for (const [column, all] of readings) {
      const median = sampleQuantile(all, 0.5);
      const values = all.map((value) => clamped(value, median, FARTHEST_DB));
      const dbm = sampleMean(values);
      const level = {
        site,
        at,
        dbm,
        count: values.length,
        scatterDb2: values.reduce((sum, value) => sum + (value - dbm) ** 2, 0),
      };
      if (!levels.get(column)?.push(level)) levels.set(column, [level]);
    }
    return { at, count: cell.length };
  });
  return { sites, levels };
}
