import { InputError } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { extrapolation } from "../approximations/extrapolation.js";
import { fixed } from "../layouts/fixed.js";
import type { InterferenceMoments } from "../moments/moments.js";
import type { RunWishes } from "../plan/choice.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { canConvolve } from "./convolved-law.js";
import type { Settings } from "./options.js";

/** The work of a default run on one core, and the part of it that a simulated independent answer gets. */
const DEFAULT_WORK_NS = 3.8e9;
const INDEPENDENT_WORK_NS = 1.4e9;
/** The most that the model and the trials of the method `cells` take. It stops sooner if the intervals are narrow. */
const CELL_WORK_NS = 2.2e9;
const INDEPENDENT_CELL_WORK_NS = 0.4e9;

function sharedWishes({
  trials,
  precisionDb,
  quantiles,
  thresholdsDbm,
  importanceSampling,
  extrapolateFrom,
}: Settings) {
  return {
    quantiles,
    thresholdsDbm,
    trials: precisionDb === null ? (trials ?? undefined) : undefined,
    widthDb: precisionDb ?? undefined,
    importanceSampling: extrapolateFrom === null ? (importanceSampling ?? undefined) : false,
  };
}

export const independentWishes = (settings: Settings): RunWishes => ({
  ...sharedWishes(settings),
  method: "independent",
  budgetNs: INDEPENDENT_WORK_NS,
  cellBudgetNs: INDEPENDENT_CELL_WORK_NS,
});

/** The scenario whose trials are run, and what the settings ask of its planner. */
export function whatToSimulate(
  scenario: Scenario,
  budget: LinkBudget,
  settings: Settings,
  method: RunWishes["method"],
) {
  const { extrapolateFrom } = settings;
  if (extrapolateFrom !== null && isModelOf(scenario.layout, fixed)) {
    throw new InputError(
      "Fixed positions cannot be extrapolated to another number of interferers. Simulate them as they are.",
    );
  }
  const simulatesIndependent = settings.independent && !canConvolve(scenario, budget);
  const wishes: RunWishes = {
    ...sharedWishes(settings),
    method,
    resolution: settings.resolution ?? undefined,
    reuse: settings.reuse ?? undefined,
    budgetNs: DEFAULT_WORK_NS - (simulatesIndependent ? INDEPENDENT_WORK_NS : 0),
    cellBudgetNs: CELL_WORK_NS - (simulatesIndependent ? INDEPENDENT_CELL_WORK_NS : 0),
  };
  const simulated = { ...scenario, interferers: extrapolateFrom ?? scenario.interferers };
  return { simulated, wishes, simulatesIndependent };
}

/** The map from the simulated interference to the scenario's, if the settings ask for one. */
export const mapOf = (
  scenario: Scenario,
  { extrapolateFrom, matching }: Settings,
  moments: () => InterferenceMoments,
) =>
  extrapolateFrom !== null || matching !== null
    ? extrapolation(scenario, moments(), extrapolateFrom, matching ?? "both")
    : undefined;
