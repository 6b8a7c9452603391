// Which of the two planners gets a run: that of the method `cells`, or that of the methods which draw every interferer.
import { InputError } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { CellPlanner, type CellWishes } from "../cells/plan/cell-planner.js";
import { trialsPerBlock, triangleWidthsOf } from "../engine/job.js";
import { clustered } from "../layouts/clustered.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { obstacleTo, refusal, SAMPLING_METHODS } from "./applicability.js";
import { type Plan, Planner, type Wishes } from "./planner.js";

export interface RunWishes
  extends Omit<Wishes, "method" | "isGuess">, Pick<CellWishes, "quantiles" | "thresholdsDbm" | "widthDb"> {
  readonly method: Wishes["method"] | "cells";
  /** Exactly this many; a precision's limit is no such number. */
  readonly trials?: number;
  /** Left out, importance sampling is used where it helps. */
  readonly importanceSampling?: boolean;
  /** The work that a default run of the method `cells` may take. */
  readonly cellBudgetNs: number;
}

/** Work that is not worth building cells to save. */
const CHEAP_NS = 1e9;
/** Cells must be this much faster to replace the polar grid, and a biased run that much faster than an unbiased one. */
const [GRID_ADVANTAGE, UNBIASED_ADVANTAGE] = [2, 20];
/** A default run whose intervals would be more times too wide than this may do better with so many plain trials for each. */
const [MOST_WIDENING, PLAIN_PER_WEIGHTED] = [2.5, 8];
/** A guess at a trial of the method `cells`, before its model is known. */
const CELL_TRIAL_NS = 30_000;

function directPlanner(scenario: Scenario, budget: LinkBudget, wishes: RunWishes, isGuess?: true): Planner {
  const { method, resolution, reuse, budgetNs } = wishes;
  return new Planner(scenario, budget, {
    method: method as Wishes["method"],
    resolution,
    reuse,
    budgetNs,
    isGuess,
  });
}

/** The best case of the methods that draw every interferer, if one of them can run. */
function directGuess(
  scenario: Scenario,
  budget: LinkBudget,
  wishes: RunWishes,
  trials?: number,
): Plan | undefined {
  const canRun =
    wishes.method === "independent"
      ? scenario.interferers <= 1e6
      : SAMPLING_METHODS.some((method) => !obstacleTo(method, scenario, wishes.reuse));
  return canRun ? directPlanner(scenario, budget, wishes, true).plan(trials) : undefined;
}

const isCheap = (plan?: Plan) =>
  plan !== undefined && plan.costNs <= CHEAP_NS && trialsPerBlock(plan.reuse) === 1;

/** Refuses what only `cells` can do, if it cannot run. */
function mayUseCells(scenario: Scenario, { method, reuse, importanceSampling }: RunWishes): boolean {
  if (method !== "auto" && method !== "cells" && method !== "independent") return false;
  const obstacle = obstacleTo("cells", scenario, reuse);
  if (obstacle && method === "cells") throw new InputError(refusal(method, obstacle, scenario, reuse));
  if (obstacle && importanceSampling)
    throw new InputError(
      `Importance sampling needs the method "cells", which cannot run this scenario: ${obstacle}.`,
    );
  return !obstacle;
}

export function plannerFor(scenario: Scenario, budget: LinkBudget, wishes: RunWishes): Planner | CellPlanner {
  if (!mayUseCells(scenario, wishes)) return directPlanner(scenario, budget, wishes);
  const { method, trials, quantiles, thresholdsDbm, widthDb, importanceSampling } = wishes;
  const weighting = importanceSampling ?? (trials === undefined || "if rare");
  const isFree = method !== "cells" && importanceSampling !== true;
  const mayBeRare =
    weighting !== false && (thresholdsDbm.length > 0 || CellPlanner.hasRareQuantile(quantiles, trials ?? 0));
  if (isFree && !mayBeRare) {
    const { layout, interferers } = scenario;
    // Cells draw a near cluster even if it is empty.
    const isSparse = isModelOf(layout, clustered) && layout.clusters > interferers;
    const direct =
      trials !== undefined || isSparse ? directGuess(scenario, budget, wishes, trials) : undefined;
    if (direct && (isSparse || isCheap(direct))) return directPlanner(scenario, budget, wishes);
  }

  const isIndependent = method === "independent";
  const cells = new CellPlanner(scenario, budget, {
    isIndependent,
    weighting,
    quantiles,
    thresholdsDbm,
    widthDb,
    budgetNs: wishes.cellBudgetNs,
  });
  if (!isFree || (mayBeRare && cells.hasRareLevel(trials ?? 0))) return cells;
  const forecast = cells.forecast(trials);
  if (forecast.widening > MOST_WIDENING) {
    const direct = directGuess(scenario, budget, wishes);
    const isBetter =
      direct &&
      direct.trials >= PLAIN_PER_WEIGHTED * forecast.trials &&
      direct.costNs <= 1.2 * wishes.budgetNs;
    return isBetter ? directPlanner(scenario, budget, wishes) : cells;
  }
  if (trials === undefined && forecast.isUnbiased) return cells;
  const direct = directGuess(scenario, budget, wishes, forecast.trials);
  if (!direct) return cells;
  const advantage = !forecast.isUnbiased
    ? UNBIASED_ADVANTAGE
    : triangleWidthsOf(scenario)
      ? GRID_ADVANTAGE
      : 1;
  // Trials that share a layout may be worth no more than one between them.
  const directNs = direct.costNs * trialsPerBlock(direct.reuse);
  const isAsGood = trialsPerBlock(direct.reuse) === 1 || !forecast.isUnbiased;
  return isCheap(direct) || (isAsGood && directNs <= advantage * forecast.costNs)
    ? directPlanner(scenario, budget, wishes)
    : cells;
}

/** One trial's time, at once. It cuts a study into shards, so for the polar grid it stays what stored shards were cut by. */
export function guessTrialNs(
  scenario: Scenario,
  budget: LinkBudget,
  wishes: RunWishes,
  trials: number,
): number {
  if (!mayUseCells(scenario, wishes))
    return directPlanner(scenario, budget, wishes, true).plan(trials).costNs / trials;
  const direct = wishes.method === "cells" ? undefined : directGuess(scenario, budget, wishes, trials);
  const directNs = (direct?.costNs ?? Infinity) / trials;
  return direct && triangleWidthsOf(scenario) ? directNs : Math.min(directNs, CELL_TRIAL_NS);
}
