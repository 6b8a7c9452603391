import { parentPort } from "node:worker_threads";
import { isInputError } from "@shadowfield/core";
import { createEngine } from "../engine/engine.js";
import type { Engine } from "../engine/job.js";
import { parseScenario } from "../scenario/scenario.js";
import type { Answer, Task } from "./messages.js";

let engine: Engine;

parentPort?.on("message", ({ setUp, first, count }: Task) => {
  try {
    if (setUp) engine = createEngine(parseScenario(JSON.parse(setUp.scenarioJson)), setUp.job);
    const samplesMw = engine(first, count);
    parentPort?.postMessage({ samplesMw } satisfies Answer, [samplesMw.buffer]);
  } catch (error) {
    const failure = isInputError(error) ? error.message : String((error as Error).stack);
    parentPort?.postMessage({ failure, isInputError: isInputError(error) } satisfies Answer);
  }
});
