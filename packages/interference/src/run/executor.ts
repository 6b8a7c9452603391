import { createEngine } from "../engine/engine.js";
import type { Job } from "../engine/job.js";
import type { Scenario } from "../scenario/scenario.js";

/** Runs ranges of one job's trials. */
export interface Runner {
  /** How many ranges are worth having under way at once. */
  readonly concurrency: number;
  run(first: number, count: number): Promise<Float64Array>;
}

/** Decides where a job of about `costNs` runs. */
export type Executor = (scenario: Scenario, job: Job, costNs: number) => Runner;

const YIELD_EVERY_MS = 50;

/** Runs on the calling thread, and lets timers, signals and painting have a turn now and then. */
export const onThisThread: Executor = (scenario, job) => {
  const engine = createEngine(scenario, job);
  let lastYieldMs = Date.now();
  return {
    concurrency: 1,
    async run(first, count) {
      if (Date.now() - lastYieldMs > YIELD_EVERY_MS) {
        await new Promise((resolve) => setTimeout(resolve));
        lastYieldMs = Date.now();
      }
      return engine(first, count);
    },
  };
};
