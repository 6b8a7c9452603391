import { availableParallelism } from "node:os";
import { requireNumber } from "@shadowfield/core/parts";
import { aggregateWith } from "../run/aggregate.js";
import type { InterferenceOptions } from "../run/options.js";
import type { InterferenceResult } from "../run/result.js";
import type { ScenarioInput } from "../scenario/scenario.js";
import { threadPool } from "./thread-pool.js";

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
  scenario: ScenarioInput,
  { threads = Math.min(8, availableParallelism()), ...options }: ThreadedInterferenceOptions = {},
): Promise<InterferenceResult> {
  const pool = threadPool(requireNumber("threads", threads, { integer: true, min: 1, max: 256 }));
  try {
    return await aggregateWith(pool.executor, scenario, options);
  } finally {
    await pool.close();
  }
}
