import { cellEngine } from "../cells/trial/trials.js";
import { freshLayoutEngine } from "../kernel/fresh-layout-engine.js";
import { simdKernel } from "../kernel/kernel.js";
import { sharedLayoutEngine } from "../kernel/shared-layout-engine.js";
import { linkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Engine, Job } from "./job.js";
import { plainEngine } from "./plain-engine.js";
import { cellWorkOf } from "./work.js";

/** The fastest engine that can run the job. All of them give the same trials, to single precision. */
export function createEngine(scenario: Scenario, job: Job): Engine {
  const cells = cellWorkOf(scenario, job);
  if (cells) return cellEngine(cells.model, cells.mixture, cells.seed);
  const budget = linkBudget(scenario);
  const kernel = simdKernel();
  if (!kernel) return plainEngine(scenario, budget, job);
  return (
    freshLayoutEngine(kernel, scenario, budget, job) ?? sharedLayoutEngine(kernel, scenario, budget, job)
  );
}
