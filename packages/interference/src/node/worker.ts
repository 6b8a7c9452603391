import { parentPort } from "node:worker_threads";
import { isInputError } from "@shadowfield/core";
import type { Engine } from "../engine/job.js";
import type { Answer, Task } from "./messages.js";

/** Loading is a good part of a short job, and the method `cells` needs none of the scenario's models. */
async function engineFor(setUp: NonNullable<Task["setUp"]>): Promise<Engine> {
  if ("model" in setUp)
    return (await import("../cells/trial/trials.js")).cellEngine(setUp.model, setUp.mixture, setUp.seed);
  const { createEngine } = await import("../engine/engine.js");
  const { parseScenario } = await import("../scenario/scenario.js");
  return createEngine(parseScenario(JSON.parse(setUp.scenarioJson)), setUp.job);
}

let engine: Engine;

async function answer({ setUp, first, count }: Task): Promise<void> {
  try {
    if (setUp) engine = await engineFor(setUp);
    const samplesMw = engine(first, count);
    parentPort?.postMessage({ samplesMw } satisfies Answer, [samplesMw.buffer]);
  } catch (error) {
    const failure = isInputError(error) ? error.message : String((error as Error).stack);
    parentPort?.postMessage({ failure, isInputError: isInputError(error) } satisfies Answer);
  }
}

let answered = Promise.resolve();
parentPort?.on("message", (task: Task) => (answered = answered.then(() => answer(task))));
