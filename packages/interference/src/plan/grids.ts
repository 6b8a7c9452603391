import { dbToLinear, linearToDb, randomStreams, toDegrees, wrapDegrees } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { clustered } from "../layouts/clustered.js";
import { fixed } from "../layouts/fixed.js";
import { type PolarGridOptions, polarGridSize } from "../polar/polar-field.js";
import type { TriangleWidths } from "../polar/widths.js";
import { interferersAt, type LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";

/** Grids that cover a layout with exactly the model's widths, from a base grid on upward. */
export interface GridFamily {
  /** The grid that is `fineness` times finer than the base along each axis. */
  at(fineness: number, blend?: number): PolarGridOptions;
  /** How many times finer than the base a grid is, along its coarser axis. */
  finenessOf(grid: PolarGridOptions): number;
  /** The bias falls as this power of the fineness. */
  readonly order: number;
  /** Above 1 if the base grid had to be coarser than the layout's detail, by that factor. */
  readonly shortfall: number;
}

/** The pilot run compares the base grid with one this much finer. */
export const PILOT_FINENESS = 3;
const MAX_PILOT_NOISE = 150_000;
const SURVEY_POINTS = 8192;

function radialRange({ layout }: Scenario, { innerRadiusM }: LinkBudget) {
  return { minRadiusM: innerRadiusM, maxRadiusM: layout.extent.maxRadiusM };
}

/** The paper's family: round(360 n / widthDeg) sectors that close the circle, and 3n rings per `widthDb`. */
export function paperGrid(
  scenario: Scenario,
  budget: LinkBudget,
  { widthDeg, widthDb }: TriangleWidths,
  n: number,
): PolarGridOptions {
  const sectors = Math.round((360 * n) / widthDeg);
  return {
    widthDeg: (360 * n) / sectors,
    widthDb,
    angularCellsPerWidth: n,
    radialCellsPerWidth: 3 * n,
    ...radialRange(scenario, budget),
  };
}

/** Twice the shortest stretch that holds a quarter of the weight: the scale on which the weight is spread. */
function spreadOf(points: { at: number; weight: number }[]): number {
  points.sort((a, b) => a.at - b.at);
  const quarter = points.reduce((sum, { weight }) => sum + weight, 0) / 4;
  let shortest = Infinity;
  for (let first = 0, last = 0, held = 0; last < points.length; last++) {
    for (held += points[last].weight; first < last && held - points[first].weight >= quarter;)
      held -= points[first++].weight;
    if (held >= quarter) shortest = Math.min(shortest, points[last].at - points[first].at);
  }
  return 2 * shortest;
}

/** The detail that cells must resolve before the bias falls as the square of their size: a narrow beam, a thin ring, a hot spot. */
function detailOf(scenario: Scenario, budget: LinkBudget): { angleDeg: number; ratioDb: number } {
  const { layout, antenna } = scenario;
  const { minRadiusM, maxRadiusM } = radialRange(scenario, budget);
  const { fromDeg = 0, spanDeg = 360 } = layout.extent;
  if (isModelOf(layout, fixed))
    return { angleDeg: spanDeg / 4, ratioDb: linearToDb(maxRadiusM / minRadiusM) / 4 };
  const streams = randomStreams(0, "survey");
  const count = Math.ceil(
    Math.min(scenario.interferers + 31, isModelOf(layout, clustered) ? Math.max(32, layout.clusters) : 1024),
  );
  const paths = Array.from({ length: Math.ceil(SURVEY_POINTS / count) }, (_, i) =>
    layout.sample(count, streams.at(i)),
  ).flatMap((positions) => interferersAt(positions, count, scenario, budget).paths);
  const byBearing = paths.map(({ bearingDeg }) => ({
    at: wrapDegrees(bearingDeg - fromDeg),
    weight: dbToLinear(antenna?.gainDb(bearingDeg) ?? 0),
  }));
  const byLength = paths.map(({ lengthDb }) => ({ at: lengthDb, weight: 1 }));
  const typicalM = dbToLinear(paths.reduce((sum, { lengthDb }) => sum + lengthDb, 0) / paths.length);
  const hotSpot = isModelOf(layout, clustered)
    ? Math.min(3 * layout.sdM, 2 * layout.radiusM) / typicalM
    : Infinity;
  return {
    angleDeg: Math.min(spreadOf(byBearing), toDegrees(hotSpot)),
    ratioDb: Math.min(2 * spreadOf(byLength), linearToDb(1 + hotSpot)),
  };
}

export function gridFamily(scenario: Scenario, budget: LinkBudget, widths: TriangleWidths): GridFamily {
  const { fromDeg = 0, spanDeg = 360 } = scenario.layout.extent;

  const detail = detailOf(scenario, budget);
  const cellsAcross = (width: number, detailSize: number, least: number) =>
    Math.max(least, Math.min(1000, width / detailSize));
  const wanted = [
    cellsAcross(widths.widthDeg, detail.angleDeg, 2),
    cellsAcross(widths.widthDb, detail.ratioDb, 3),
  ];
  const gridOf = ([angular, radial]: number[], fineness: number): PolarGridOptions => ({
    ...widths,
    ...radialRange(scenario, budget),
    fromDeg,
    spanDeg,
    angularCellsPerWidth: Math.ceil(fineness * angular - 1e-9),
    radialCellsPerWidth: Math.ceil(fineness * radial - 1e-9),
  });
  let shortfall = 1;
  const baseAt = () => wanted.map((cells) => Math.max(1, Math.round(cells / shortfall)));
  while (shortfall < 1000 && polarGridSize(gridOf(baseAt(), PILOT_FINENESS)).noise > MAX_PILOT_NOISE)
    shortfall *= 1.25;
  const base = baseAt();
  return {
    at: (fineness, blend = 0) => ({ ...gridOf(base, fineness), blend }),
    finenessOf: (grid) => Math.min(grid.angularCellsPerWidth / base[0], grid.radialCellsPerWidth / base[1]),
    // Random positions average the first-order error of snapping to a cell away. Fixed ones do not.
    order: isModelOf(scenario.layout, fixed) ? 1 : 2,
    shortfall,
  };
}
