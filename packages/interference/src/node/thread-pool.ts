import { Worker } from "node:worker_threads";
import { InputError } from "@shadowfield/core";
import { cellWorkOf } from "../engine/work.js";
import { type Executor, onThisThread } from "../run/executor.js";
import { isPortable } from "../scenario/scenario.js";
import type { Answer, Task } from "./messages.js";

/** Starting a thread costs about half of this, so less work is not worth one. */
const WORK_PER_THREAD_NS = 0.1e9;
/** The pilots of the method `cells` have already warmed up the calling thread, which a new one must do again. */
const CELL_WORK_PER_THREAD_NS = 2e9;

class Thread {
  /** The set-up that its worker holds. */
  setUp?: Task["setUp"];
  readonly waiting: { resolve(samplesMw: Float64Array): void; reject(error: unknown): void }[] = [];
  // Flags such as --input-type belong to the caller's entry point, and would stop a worker from starting.
  private readonly worker = new Worker(new URL("./worker.js", import.meta.url), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 8 },
  });

  constructor() {
    this.worker.on("message", (answer: Answer) => {
      const asker = this.waiting.shift();
      if ("samplesMw" in answer) asker?.resolve(answer.samplesMw);
      else asker?.reject(answer.isInputError ? new InputError(answer.failure) : new Error(answer.failure));
    });
    this.worker.on("error", (error) => this.waiting.splice(0).forEach(({ reject }) => reject(error)));
  }

  run(task: Task): Promise<Float64Array> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve, reject });
      this.worker.postMessage(task);
    });
  }

  stop(): Promise<number> {
    return this.worker.terminate();
  }
}

/** Up to `size` worker threads, started when there is work for them. The calling thread only counts, and stays responsive. */
export function threadPool(size: number): { executor: Executor; close(): Promise<unknown> } {
  let threads: Thread[] = [];
  const executor: Executor = (scenario, job, costNs) => {
    const cells = cellWorkOf(scenario, job);
    const perThreadNs = cells ? CELL_WORK_PER_THREAD_NS : WORK_PER_THREAD_NS;
    if (costNs < perThreadNs || !(cells || isPortable(scenario))) return onThisThread(scenario, job, costNs);
    // An interrupted job can leave a thread in the middle of a long batch.
    for (const thread of threads) if (thread.waiting.length > 0) void thread.stop();
    threads = threads.filter(({ waiting }) => waiting.length === 0);
    while (threads.length < Math.min(size, costNs / perThreadNs)) threads.push(new Thread());
    const setUp = cells ?? { scenarioJson: JSON.stringify(scenario), job };
    return {
      concurrency: 3 * threads.length,
      run(first, count) {
        const thread = threads.reduce((idlest, other) =>
          other.waiting.length < idlest.waiting.length ? other : idlest,
        );
        const task = thread.setUp === setUp ? { first, count } : { setUp, first, count };
        thread.setUp = setUp;
        return thread.run(task);
      },
    };
  };
  return { executor, close: () => Promise.all(threads.map((thread) => thread.stop())) };
}
