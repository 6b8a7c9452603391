// A bias is measured on the cdf F, in units of √(F (1 − F)): the standard error of one trial. Times √trials it is
// the bias in standard errors of the run, for quantiles and exceedance probabilities alike. The ratio peaks in
// the body of the distribution, since toward the tails the standard error grows faster than the bias.
import { dbToLinear, isModelOf, randomStreams } from "@shadowfield/core";
import { drawPolarField, polarGrid } from "@shadowfield/fields";
import { lastAtMost } from "@shadowfield/numerics";
import { createEngine } from "../engine/engine.js";
import { NO_REUSE } from "../engine/job.js";
import { limitCells } from "../engine/limit-cells.js";
import type { Region } from "../layouts/api.js";
import { fixed } from "../layouts/fixed.js";
import { linkBudget, type LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { costModel } from "./cost.js";
import { type GridFamily, PILOT_FINENESS } from "./grids.js";

/** A bias as it was measured, and with the measurement's own error and a margin added. */
export interface Bias {
  readonly estimate: number;
  readonly bound: number;
}

export const NO_BIAS: Bias = { estimate: 0, bound: 0 };

/** Measures the bias of the base grid. */
export interface GridPilot {
  /** The least that `run` can return, known without running it. */
  readonly floor: Bias;
  readonly costNs: number;
  run(): Bias;
}

const PROBES = [0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98];
const PILOT_NS = 0.25e9;
const MAX_PILOT_TRIALS = 4e5;
/** The bias has all but stopped growing with the number of interferers by this many. */
const PILOT_INTERFERERS = 4000;
/** Covers the departure from a pure power law at the base grid's coarseness. */
const MARGIN = 1.2;

/**
 * Simulates the scenario on the base grid and on a finer one, and extrapolates their difference to the error of
 * the base (Richardson). Its seed is constant, so every seed of the user's gets the same method and grid.
 */
export function gridPilot(
  scenario: Scenario,
  method: "field" | "limit",
  family: GridFamily,
  trialsAhead: number,
): GridPilot {
  const keepsCount = method === "limit" || isModelOf(scenario.layout, fixed);
  const piloted = keepsCount
    ? scenario
    : { ...scenario, interferers: Math.min(scenario.interferers, PILOT_INTERFERERS) };
  const samplings = [1, PILOT_FINENESS].map((fineness) => ({ method, grid: family.at(fineness) }));
  const cost = costModel(piloted, linkBudget(piloted));
  const costOf = (trials: number) =>
    samplings.reduce((sum, sampling) => sum + cost(sampling, NO_REUSE, trials), 0);
  // A longer run repays a longer pilot, whose tighter bound allows a coarser grid.
  const affordable = (1000 * PILOT_NS * Math.max(1, trialsAhead / 5e5)) / (costOf(2000) - costOf(1000));
  const trials = Math.ceil(Math.max(256, Math.min(affordable, MAX_PILOT_TRIALS, Math.max(1024, trialsAhead / 10))));
  const scale = family.shortfall / (1 - PILOT_FINENESS ** -family.order);
  const biasFrom = (difference: number) => ({
    estimate: scale * Math.max(0, difference - Math.sqrt(2 / trials)),
    bound: MARGIN * scale * (difference + 2 * Math.sqrt(2 / trials)),
  });
  return {
    floor: biasFrom(0),
    costNs: costOf(trials),
    run() {
      const [coarse, fine] = samplings.map((sampling) =>
        createEngine(piloted, { sampling, reuse: NO_REUSE, seed: "pilot" })(0, trials).sort(),
      );
      const gaps = PROBES.map((p) => {
        const level = fine[Math.floor(p * trials)];
        return (
          Math.abs(lastAtMost(coarse, level) - lastAtMost(fine, level)) / trials / Math.sqrt(p * (1 - p))
        );
      });
      return biasFrom(Math.max(...gaps));
    },
  };
}

const LIMIT_FIELDS = 200;

/**
 * What the large-N limit leaves out. Given the field, N interferers scatter about the limit with a relative variance
 * v. On a law whose logarithm has deviation w, such noise moves the quantile at z by (v/2)(z/w − 1), and φ(z) and
 * |z| φ(z) are at most 0.8 and 0.9 times √(F (1 − F)).
 */
export function finiteCountBias(
  region: Region,
  scenario: Scenario,
  budget: LinkBudget,
  family: GridFamily,
): Bias {
  const grid = polarGrid(family.at(2));
  const { cells, levelsDbm, sigmasDb, squaresMw2 } = limitCells(region, scenario, budget, grid);
  const streams = randomStreams("pilot", "limit");
  const logs: number[] = [];
  let scatter = 0;
  for (let draw = 0; draw < LIMIT_FIELDS; draw++) {
    const field = drawPolarField(grid, streams.at(draw));
    let [mean, variance] = [0, 0];
    cells.forEach((cell, i) => {
      const shadowing = dbToLinear(sigmasDb[i] * field[cell]);
      mean += dbToLinear(levelsDbm[i]) * shadowing;
      variance += squaresMw2[i] * shadowing ** 2;
    });
    scatter += variance / mean ** 2 / LIMIT_FIELDS;
    logs.push(Math.log(mean));
  }
  const centre = logs.reduce((sum, log) => sum + log) / LIMIT_FIELDS;
  const width = Math.sqrt(logs.reduce((sum, log) => sum + (log - centre) ** 2, 0) / (LIMIT_FIELDS - 1));
  const estimate = Math.min(1, (scatter / 2) * (0.9 / width ** 2 + 0.8 / width));
  return { estimate, bound: 1.5 * estimate };
}
