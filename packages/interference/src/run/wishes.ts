import { InputError } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { extrapolation } from "../approximations/extrapolation.js";
import { fixed } from "../layouts/fixed.js";
import type { InterferenceMoments } from "../moments/moments.js";
import type { Wishes } from "../plan/planner.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { canConvolve } from "./convolved-law.js";
import type { Settings } from "./options.js";

/** The work of a default run on one core, and the part of it that a simulated independent answer gets. */
const DEFAULT_WORK_NS = 3.8e9;
export const INDEPENDENT_WORK_NS = 1.4e9;

/** The scenario whose trials are run, and what the settings ask of its planner. */
export function whatToSimulate(
  scenario: Scenario,
  budget: LinkBudget,
  settings: Settings,
  method: Wishes["method"],
) {
  const { extrapolateFrom } = settings;
  if (extrapolateFrom !== null && isModelOf(scenario.layout, fixed)) {
    throw new InputError(
      "Fixed positions cannot be extrapolated to another number of interferers. Simulate them as they are.",
    );
  }
  const simulatesIndependent = settings.independent && !canConvolve(scenario, budget);
  const wishes: Wishes = {
    method,
    resolution: settings.resolution ?? undefined,
    reuse: settings.reuse ?? undefined,
    budgetNs: DEFAULT_WORK_NS - (simulatesIndependent ? INDEPENDENT_WORK_NS : 0),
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
