// A bias is measured on the cdf F, in units of √(F (1 − F)): the standard error of one trial. Times √trials it is
// the bias in standard errors of the run, for quantiles and exceedance probabilities alike. The ratio peaks in
// the body of the distribution, since toward the tails the standard error grows faster than the bias.
import { dbToLinear, randomStreams } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { sampleVariance } from "@shadowfield/numerics";
import { dot, lastAtMost } from "@shadowfield/numerics/parts";
import { createEngine } from "../engine/engine.js";
import { NO_REUSE } from "../engine/job.js";
import { limitCells } from "../engine/limit-cells.js";
import type { Region } from "../layouts/api.js";
import { fixed } from "../layouts/fixed.js";
import { drawPolarField, polarGrid } from "../polar/polar-field.js";
import { linkBudget, type LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { costModel } from "./cost.js";
import { type GridFamily, PILOT_FINENESS } from "./grids.js";

/** A bias as it was measured, or 0 if it was lost in the noise; and with the measurement's own error and a margin added. */
export interface Bias {
  readonly estimate: number;
  readonly bound: number;
}

export const NO_BIAS: Bias = { estimate: 0, bound: 0 };

/** The blend that suits a scenario, and the bias of the base grid with it. */
export interface Calibration {
  readonly blend: number;
  readonly bias: Bias;
}

/** Calibrates the base grid. */
export interface GridPilot {
  /** The best that `run` can return, known without running it. */
  readonly floor: Calibration;
  readonly costNs: number;
  run(): Calibration;
}

const PROBES = [0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98];
const PILOT_NS = 0.4e9;
const MAX_PILOT_TRIALS = 4e5;
/** The bias has all but stopped growing with the number of interferers by this many. */
const PILOT_INTERFERERS = 4000;
/** At the base grid's coarseness, a bias departs from its power law by up to this share. */
const LAW_ERROR = 0.25;

const largest = (values: number[]) => Math.max(...values.map(Math.abs));

/**
 * Simulates the scenario on the base grid and on a finer one, and extrapolates their difference to the error of
 * the base (Richardson). That error is linear in the blend, so two blends show the one that cancels most of it.
 * The seed is constant, so every seed of the user's gets the same method and grid.
 */
export function gridPilot(
  scenario: Scenario,
  method: "field" | "limit",
  family: GridFamily,
  trialsAhead: number,
  mayBlend: boolean,
): GridPilot {
  const keepsCount = method === "limit" || isModelOf(scenario.layout, fixed);
  const piloted = keepsCount
    ? scenario
    : { ...scenario, interferers: Math.min(scenario.interferers, PILOT_INTERFERERS) };
  const grids = mayBlend
    ? [family.at(PILOT_FINENESS, 0.5), family.at(1), family.at(1, 1)]
    : [family.at(PILOT_FINENESS), family.at(1)];
  const cost = costModel(piloted, linkBudget(piloted));
  const costOf = (trials: number) =>
    grids.reduce((sum, grid) => sum + cost({ method, grid }, NO_REUSE, trials), 0);
  // A longer run repays a longer pilot, whose tighter bound allows a coarser grid.
  const affordable = (1000 * PILOT_NS * Math.max(1, trialsAhead / 4e5)) / (costOf(2000) - costOf(1000));
  const trials = Math.ceil(
    Math.max(64, Math.min(affordable, MAX_PILOT_TRIALS, Math.max(1024, trialsAhead / 10))),
  );
  const fineShare = 1 / (PILOT_FINENESS ** family.order - 1);
  const noise = (1 + fineShare) * Math.sqrt(2 / trials);
  const biasFrom = (measured: number, beforeCancelling: number) => ({
    // The largest of several noisy gaps is seldom above 2.5 standard errors by chance.
    estimate: measured > 2.5 * noise ? family.shortfall * (measured - noise) : 0,
    bound: family.shortfall * (measured + 2 * noise + LAW_ERROR * beforeCancelling),
  });
  return {
    floor: { blend: mayBlend ? 1 : 0, bias: biasFrom(0, 0) },
    costNs: costOf(trials),
    run() {
      const [fine, ...coarse] = grids.map((grid) =>
        createEngine(piloted, { sampling: { method, grid }, reuse: NO_REUSE, seed: "pilot" })(
          0,
          trials,
        ).sort(),
      );
      const gapsOf = (samples: Float64Array) =>
        PROBES.map((p) => {
          const level = fine[Math.floor(p * trials)];
          return (lastAtMost(samples, level) - lastAtMost(fine, level)) / trials / Math.sqrt(p * (1 - p));
        });
      const [plainGaps, blendedGaps = plainGaps] = coarse.map(gapsOf);
      const [plain, blended] = [plainGaps, blendedGaps].map((gaps) =>
        gaps.map((gap, i) => gap + (fineShare * (plainGaps[i] + blendedGaps[i])) / 2),
      );
      const change = blended.map((bias, i) => bias - plain[i]);
      const blend = Math.max(
        0,
        Math.min(1, Math.round((-20 * dot(plain, change)) / dot(change, change) || 0) / 20),
      );
      const left = plain.map((bias, i) => bias + blend * change[i]);
      return {
        blend,
        bias: biasFrom(largest(left), (1 - blend) * largest(plain) + blend * largest(blended)),
      };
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
  const width = Math.sqrt(sampleVariance(logs));
  const estimate = Math.min(1, (scatter / 2) * (0.9 / width ** 2 + 0.8 / width));
  return { estimate, bound: 1.5 * estimate };
}
