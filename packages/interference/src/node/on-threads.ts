import { ThreadPool } from "@shadowfield/core/parts/node";
import { cellWorkOf } from "../engine/work.js";
import { type Executor, onThisThread } from "../run/executor.js";
import { isPortable } from "../scenario/scenario.js";
import type { TrialTasks } from "./tasks.js";

/** Starting a thread costs about half of this, so less work is not worth one. */
const WORK_PER_THREAD_NS = 0.1e9;
/** The pilots of the method `cells` have already warmed up the calling thread, which a new one must do again. */
const CELL_WORK_PER_THREAD_NS = 2e9;

/** Runs the jobs that are worth it on the pool. The calling thread then only counts, and stays responsive. */
export const onThreads =
  (pool: ThreadPool<TrialTasks>): Executor =>
  (scenario, job, costNs) => {
    const cells = cellWorkOf(scenario, job);
    const perThreadNs = cells ? CELL_WORK_PER_THREAD_NS : WORK_PER_THREAD_NS;
    if (costNs < perThreadNs || !(cells || isPortable(scenario))) return onThisThread(scenario, job, costNs);
    const threads = pool.take(costNs / perThreadNs);
    const setUp = cells ?? { scenarioJson: JSON.stringify(scenario), job };
    const unprepared = new Set(threads);
    return {
      concurrency: 3 * threads.length,
      run(first, count) {
        const thread = threads.reduce((idlest, other) => (other.backlog < idlest.backlog ? other : idlest));
        return thread.ask("run", unprepared.delete(thread) ? { setUp, first, count } : { first, count });
      },
    };
  };
