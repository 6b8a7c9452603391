import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { InputError } from "../errors.js";
import { requireNumber } from "../fields.js";
import { addressSpaceBytes } from "./address-space.js";
import type { Reply, Request, TaskSet } from "./messages.js";

const MOST_THREADS = 256;
/** The addresses that Node itself reserves, and those that each thread does. Running out of them is fatal. */
const [PROCESS_BYTES, THREAD_BYTES] = [1.5e9, 0.8e9];

/** The number of threads that was asked for, or else one for each core, up to `most`. */
export const threadCount = (given: unknown, most = MOST_THREADS) =>
  requireNumber("threads", given ?? Math.min(most, availableParallelism()), {
    integer: true,
    min: 1,
    max: MOST_THREADS,
  });

/** A worker that runs `serveTasks`. */
export class Thread<Tasks extends TaskSet<Tasks>> {
  private readonly worker: Worker;
  private readonly askers: { resolve(output: never): void; reject(error: unknown): void }[] = [];

  constructor(script: URL, workerData: unknown) {
    // Flags such as --input-type belong to the caller's entry point, and would stop a worker from starting.
    this.worker = new Worker(script, {
      workerData,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    });
    this.worker.on("message", (reply: Reply) => {
      const asker = this.askers.shift();
      if ("output" in reply) asker?.resolve(reply.output as never);
      else
        asker?.reject(
          reply.refusal ? new InputError(reply.failure, reply.refusal) : new Error(reply.failure),
        );
    });
    this.worker.on("error", (error) => this.askers.splice(0).forEach(({ reject }) => reject(error)));
  }

  /** How many tasks it has yet to answer. */
  get backlog(): number {
    return this.askers.length;
  }

  ask<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    return new Promise((resolve, reject) => {
      this.askers.push({ resolve, reject });
      this.worker.postMessage({ name, input } satisfies Request);
    });
  }

  end(): Promise<number> {
    return this.worker.terminate();
  }
}

/** Worker threads, started when there is work for them. */
export class ThreadPool<Tasks extends TaskSet<Tasks>> {
  /** The most threads: as many as were asked for, if the address space has room for them. */
  readonly size: number;
  private threads: Thread<Tasks>[] = [];

  constructor(
    private readonly script: URL,
    size: number,
    private readonly workerData?: unknown,
  ) {
    this.size = Math.max(1, Math.min(size, Math.floor((addressSpaceBytes() - PROCESS_BYTES) / THREAD_BYTES)));
  }

  /** At least so many idle threads, as far as the size allows. One that is still busy with abandoned work is replaced. */
  take(count: number): readonly Thread<Tasks>[] {
    for (const thread of this.threads) if (thread.backlog > 0) void thread.end();
    this.threads = this.threads.filter(({ backlog }) => backlog === 0);
    while (this.threads.length < Math.min(this.size, count))
      this.threads.push(new Thread(this.script, this.workerData));
    return this.threads;
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.end()));
  }
}
