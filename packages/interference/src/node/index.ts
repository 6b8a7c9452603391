import { threadCount, ThreadPool } from "@shadowfield/core/parts/node";
import { aggregateWith } from "../run/aggregate.js";
import type { InterferenceOptions } from "../run/options.js";
import type { InterferenceResult } from "../run/result.js";
import type { ModelScenario, ScenarioInput } from "../scenario/scenario.js";
import { onThreads } from "./on-threads.js";
import type { TrialTasks } from "./tasks.js";

/** The options of the threaded `aggregateInterference`. */
export interface ThreadedInterferenceOptions extends InterferenceOptions {
  /** The most worker threads to use. Default: one per core, up to 8. The result does not depend on it. */
  readonly threads?: number;
}

/**
 * `aggregateInterference` on worker threads. A model of your own cannot be sent to a thread, so with any method
 * but `cells` its scenario runs on the calling one.
 * @example
 * const { quantiles } = await aggregateInterference(scenarioPresets.annulus, { seed: 1, trials: 20_000, threads: 2 });
 */
export async function aggregateInterference(
  scenario: ScenarioInput | ModelScenario,
  { threads, ...options }: ThreadedInterferenceOptions = {},
): Promise<InterferenceResult> {
  const pool = new ThreadPool<TrialTasks>(new URL("./worker.js", import.meta.url), threadCount(threads, 8));
  try {
    return await aggregateWith(onThreads(pool), scenario, options);
  } finally {
    await pool.close();
  }
}
