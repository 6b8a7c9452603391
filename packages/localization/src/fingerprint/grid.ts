import type { Point } from "@shadowfield/core";
import type { Region } from "../api.js";
import { hullOf } from "../geometry.js";
import { gapBetween } from "./places.js";

/** The places on one floor where a query may be. */
export interface Grid {
  readonly points: readonly Point[];
  readonly stepM: number;
  /** Each point's prior weight: its area, less and less away from the survey. */
  readonly prior: Float64Array;
  /** The points less the first, as x, y, x, y. */
  readonly offsetsM: Float64Array;
  readonly isEdge: readonly boolean[];
}

/** How far the grid reaches from the survey, in blocks: across one that is missing, and no further than the maps can be trusted. */
const REACH = 1.5;
/** Beyond the survey's hull there is likely a wall, so the prior falls by e in this share of a block. */
const OUTSIDE = 0.25;
/** The hull of fewer sites says little of the site's own outline. */
const SITES_FOR_HULL = 12;
/** Keeps the prior above 0. */
const MOST_OUTSIDE = 20;
/** Points per spacing of the sites, if the budget allows. */
const FINENESS = 5;
const KEY_STRIDE = 2 ** 26;

/** A square grid of about `most` points or fewer around the sites. It may be empty, if the region is elsewhere. */
export function gridAround(
  sites: readonly Point[],
  spacingM: number,
  blockM: number,
  most: number,
  region: Region | null,
): Grid {
  const reachM = REACH * blockM;
  const { minXM = -Infinity, maxXM = Infinity, minYM = -Infinity, maxYM = Infinity } = region ?? {};
  const [originX, originY] = [
    Math.max(minXM, Math.min(maxXM, sites[0][0])),
    Math.max(minYM, Math.min(maxYM, sites[0][1])),
  ];
  function cellsAt(stepM: number) {
    const cells = new Map<number, { at: Point; gapM: number }>();
    const range = (center: number, origin: number, low: number, high: number) => [
      Math.ceil((Math.max(low, center - reachM) - origin) / stepM),
      Math.floor((Math.min(high, center + reachM) - origin) / stepM),
    ];
    for (const site of sites) {
      const [[left, right], [bottom, top]] = [
        range(site[0], originX, minXM, maxXM),
        range(site[1], originY, minYM, maxYM),
      ];
      for (let i = left; i <= right; i++)
        for (let j = bottom; j <= top; j++) {
          const at = [originX + i * stepM, originY + j * stepM];
          const gapM = gapBetween(at, site);
          if (gapM < (cells.get(i * KEY_STRIDE + j)?.gapM ?? 0.999 * reachM))
            cells.set(i * KEY_STRIDE + j, { at, gapM });
        }
    }
    return cells;
  }
  const coarseM = blockM / 3;
  const stepM = Math.max(spacingM / FINENESS, coarseM * Math.sqrt(cellsAt(coarseM).size / most), blockM / 30);
  const cells = cellsAt(stepM);
  const points = [...cells.values()].map(({ at }) => at);
  return {
    points,
    stepM,
    prior: Float64Array.from(cells.values(), ({ gapM }) => stepM ** 2 * Math.exp(-((gapM / blockM) ** 2))),
    offsetsM: Float64Array.from(points.flatMap((at) => at.map((value, k) => value - points[0][k]))),
    isEdge: [...cells.keys()].map((key) =>
      [1, -1, KEY_STRIDE, -KEY_STRIDE].some((offset) => !cells.has(key + offset)),
    ),
  };
}

/** The grid with its prior lowered outside the hull of these sites. Held-out places must not widen that hull. */
export function confinedTo(grid: Grid, sites: readonly Point[], blockM: number): Grid {
  if (sites.length < SITES_FOR_HULL) return grid;
  const { gapM } = hullOf(sites);
  const prior = grid.prior.map(
    (weight, p) =>
      weight *
      Math.exp(-Math.min(MOST_OUTSIDE, gapM(grid.points[p][0], grid.points[p][1]) / (OUTSIDE * blockM))),
  );
  return { ...grid, prior };
}
