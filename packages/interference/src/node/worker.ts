import { serveTasks } from "@shadowfield/core/parts/node";
import type { Engine } from "../engine/job.js";
import type { SetUp, TrialTasks } from "./tasks.js";

/** Loading is a good part of a short job, and the method `cells` needs none of the scenario's models. */
async function engineFor(setUp: SetUp): Promise<Engine> {
  if ("model" in setUp)
    return (await import("../cells/trial/trials.js")).cellEngine(setUp.model, setUp.mixture, setUp.seed);
  const { createEngine } = await import("../engine/engine.js");
  const { parseScenario } = await import("../scenario/scenario.js");
  return createEngine(parseScenario(JSON.parse(setUp.scenarioJson)), setUp.job);
}

let engine: Engine;

serveTasks<TrialTasks>({
  async run({ setUp, first, count }) {
    if (setUp) engine = await engineFor(setUp);
    return engine(first, count);
  },
});
