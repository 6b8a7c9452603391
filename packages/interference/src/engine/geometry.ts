import { InputError } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { comparePaths, feasibleNeighbour, type Path } from "@shadowfield/correlation";
import { stationaryModel } from "@shadowfield/fields/parts";
import { type NeighbourSampler, neighbourSampler } from "@shadowfield/kriging/parts";
import { type CholeskyFactor, NotSemidefiniteError, semidefiniteCholesky } from "@shadowfield/linalg";
import type { Region } from "../layouts/api.js";
import { fixed } from "../layouts/fixed.js";
import { regionOf } from "../layouts/regions.js";
import { type GridFreeSampler, gridFreeSampler } from "../polar/grid-free.js";
import { polarCellAt, type PolarGrid, polarGrid } from "../polar/polar-field.js";
import type { TriangleWidths } from "../polar/widths.js";
import { interferersAt, type LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { type Job, type JobStreams, triangleWidthsOf } from "./job.js";
import { limitCells } from "./limit-cells.js";

/** What turns a channel's noise into shadowing of unit variance at one layout's positions. */
export type Correlator =
  | { readonly kind: "field"; readonly grid: PolarGrid; readonly cells: Int32Array }
  | { readonly kind: "exact"; readonly sampler: GridFreeSampler }
  | { readonly kind: "neighbours"; readonly sampler: NeighbourSampler }
  | { readonly kind: "cholesky"; readonly factor: CholeskyFactor }
  | { readonly kind: "independent" };

/** Everything about a trial that depends on its layout alone. */
export interface Geometry {
  readonly levelsDbm: readonly number[];
  readonly sigmasDb: readonly number[];
  /** Each term's own factor on the budget's activity. */
  readonly activities?: readonly number[];
  readonly correlator: Correlator;
}

/** The layouts of a job, by number. */
export interface Geometries {
  /** The same object while the same layout is asked for. */
  at(layout: number): Geometry;
  /** True if all layouts are one. */
  readonly isStatic: boolean;
  readonly grid?: PolarGrid;
  /** The deviation of the normal that each term adds to its unit shadowing. */
  readonly residualSd: number;
  /** The budget of each term. The limit has averaged the random gain, like the residual, into its levels. */
  readonly budget: LinkBudget;
}

function factorFor(paths: readonly Path[], { correlation }: Scenario): CholeskyFactor {
  try {
    return semidefiniteCholesky({
      size: paths.length,
      entry: (i, j) => (i === j ? 1 : correlation.between(comparePaths(paths[i], paths[j]))),
    });
  } catch (error) {
    if (!(error instanceof NotSemidefiniteError)) throw error;
    throw new InputError(
      `The correlation model "${correlation.kind}" is infeasible: on a layout of ${paths.length} interferers its matrix is not ` +
        `positive semidefinite, so no shadowing can have it. Use ${JSON.stringify(feasibleNeighbour(correlation).model)} instead.`,
    );
  }
}

export function geometriesOf(
  scenario: Scenario,
  budget: LinkBudget,
  { sampling }: Job,
  streams: JobStreams,
): Geometries {
  const grid = "grid" in sampling ? polarGrid(sampling.grid) : undefined;
  if (grid && sampling.method === "limit") {
    const { cells, levelsDbm, sigmasDb } = limitCells(
      regionOf(scenario.layout) as Region,
      scenario,
      budget,
      grid,
    );
    const geometry: Geometry = { levelsDbm, sigmasDb, correlator: { kind: "field", grid, cells } };
    return {
      at: () => geometry,
      isStatic: true,
      grid,
      residualSd: 0,
      budget: { ...budget, activity: 1, spreadDb: 0, gains: [] },
    };
  }

  const stationary =
    sampling.method === "neighbours" ? stationaryModel(scenario.correlation, 2, null) : undefined;

  function correlatorFor(paths: readonly Path[]): Correlator {
    if (stationary && sampling.method === "neighbours") {
      const [xs, ys] = [paths.map(({ xM }) => xM), paths.map(({ yM }) => yM)];
      return {
        kind: "neighbours",
        sampler: neighbourSampler(xs, ys, stationary.at, sampling.neighbours, stationary.peak),
      };
    }
    if (grid) {
      return {
        kind: "field",
        grid,
        cells: new Int32Array(
          paths.map(({ bearingDeg, lengthDb }) => polarCellAt(grid, bearingDeg, lengthDb)),
        ),
      };
    }
    if (sampling.method === "exact")
      return { kind: "exact", sampler: gridFreeSampler(paths, triangleWidthsOf(scenario) as TriangleWidths) };
    return sampling.method === "cholesky"
      ? { kind: "cholesky", factor: factorFor(paths, scenario) }
      : { kind: "independent" };
  }

  const isStatic = isModelOf(scenario.layout, fixed);
  let last: { layout: number; geometry: Geometry } | undefined;
  function at(layout: number): Geometry {
    if (last && (isStatic || last.layout === layout)) return last.geometry;
    const count = streams.countOf(layout);
    const positions = scenario.layout.sample(count, streams.layout.at(layout));
    const { paths, ...terms } = interferersAt(positions, count, scenario, budget);
    last = { layout, geometry: { ...terms, correlator: correlatorFor(paths) } };
    return last.geometry;
  }
  // A nugget among the neighbours would hide the points behind them, so it is added afterwards.
  const residualSd = stationary ? Math.sqrt(1 - stationary.peak) : (grid?.residualSd ?? 0);
  return { at, isStatic, grid, residualSd, budget };
}
