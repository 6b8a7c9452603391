import { dbToLinear, linearToDb, NEPERS_PER_DB, toDegrees } from "@shadowfield/core";
import type { Region } from "../layouts/api.js";
import { visitRegion } from "../moments/region-nodes.js";
import { cutsFor } from "../moments/term-nodes.js";
import { polarCellAt, type PolarGrid } from "../polar/polar-field.js";
import { type LinkBudget, shadowedMoment } from "../scenario/link-budget.js";
import { gainMoment } from "../scenario/random-gain.js";
import type { Scenario } from "../scenario/scenario.js";

/** The occupied cells of a polar grid, each standing for all the interferers that it holds on average. */
export interface LimitCells {
  readonly cells: Int32Array;
  /** Set so that each cell's mean power is exact. */
  readonly levelsDbm: number[];
  readonly sigmasDb: number[];
  /** The sum of the squares of its interferers' powers before shadowing, which sets what a finite count adds. */
  readonly squaresMw2: number[];
}

/** Given the field, the terms are independent, so for large N their sum tends to N times an integral over the cells. */
export function limitCells(
  region: Region,
  scenario: Scenario,
  budget: LinkBudget,
  grid: PolarGrid,
): LimitCells {
  const cuts = cutsFor(scenario, budget);
  const ringRadiusM = (ring: number) => dbToLinear(grid.fromDb + ring * grid.ringDb);
  const options = {
    ...cuts,
    order: Math.max(2, Math.min(8, Math.floor(Math.sqrt(6e4 / (grid.sectors * grid.rings))))),
    isRadial: false,
    cutsM: [...cuts.cutsM, ...Array.from({ length: grid.rings }, (_, ring) => ringRadiusM(ring))],
    cutsDeg: [
      ...cuts.cutsDeg,
      ...Array.from({ length: grid.sectors }, (_, sector) => grid.fromDeg + sector * grid.sectorDeg),
    ],
  };
  const means = new Float64Array(grid.sectors * grid.rings);
  const squares = new Float64Array(means.length);
  const mass = visitRegion(region, options, ({ xM, yM, radiusM, weight }) => {
    const cell = polarCellAt(grid, toDegrees(Math.atan2(yM, xM)), linearToDb(radiusM));
    const levelDbm = budget.levelDbm(xM, yM);
    means[cell] += weight * shadowedMoment(levelDbm, budget.sigmaDb(radiusM), 1);
    squares[cell] += weight * dbToLinear(2 * levelDbm);
  });
  const cells = new Int32Array(means.length).map((_, cell) => cell).filter((cell) => means[cell] > 0);
  const [gainMean, gainMeanSquare] = [1, 2].map(
    (order) => (scenario.interferers * gainMoment(budget, order)) / mass,
  );
  const sigmasDb = Array.from(cells, (cell) =>
    budget.sigmaDb(Math.min(scenario.layout.extent.maxRadiusM, ringRadiusM((cell % grid.rings) + 0.5))),
  );
  return {
    cells,
    sigmasDb,
    levelsDbm: Array.from(
      cells,
      (cell, i) =>
        linearToDb(gainMean * means[cell]) -
        0.5 * NEPERS_PER_DB * sigmasDb[i] ** 2 * (1 - grid.residualSd ** 2),
    ),
    squaresMw2: Array.from(
      cells,
      (cell, i) => gainMeanSquare * squares[cell] * shadowedMoment(0, grid.residualSd * sigmasDb[i], 2),
    ),
  };
}
