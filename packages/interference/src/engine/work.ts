import type { Seed } from "@shadowfield/core";
import { cellsOf } from "../cells/builder.js";
import type { CellModel, Mixture } from "../cells/model.js";
import { linkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Job } from "./job.js";

/** The trials of the method `cells`. They need nothing of the scenario, so even models of one's own can go to a thread. */
export interface CellWork {
  readonly model: CellModel;
  readonly mixture: Mixture;
  readonly seed: Seed;
}

export function cellWorkOf(scenario: Scenario, { sampling, seed }: Job): CellWork | undefined {
  if (sampling.method !== "cells") return undefined;
  const { model, mixture } = cellsOf(sampling, scenario, linkBudget(scenario));
  return { model, mixture, seed };
}
