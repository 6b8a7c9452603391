import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { InputError } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import type { Findings, Questions } from "@shadowfield/numerics/parts";
import type { Shard } from "./inventory.js";
import type { Stretch } from "./stretches.js";
import type { Case } from "./study.js";

/** What a thread can be asked to do. */
export interface Tasks {
  plan(input: { of: Case; questions: Questions }): Promise<unknown>;
  /** Runs a stretch for about `seconds`, on from where this thread left it, and returns the shard so far. */
  advance(input: {
    stretch: Stretch;
    plan: unknown;
    shard: string | null;
    seconds: number;
  }): Promise<{ isFinished: boolean; file: string }>;
  merge(input: { of: Case; shards: readonly Shard[]; questions: Questions }): Promise<Findings>;
}

export type Request = { readonly name: keyof Tasks; readonly input: unknown };
export type Reply =
  { readonly output: unknown } | { readonly failure: string; readonly isInputError: boolean };

/** A thread that is running trials takes no messages, so these live in shared memory. */
export interface SharedState {
  readonly stop: Int32Array;
  readonly trialsRun: BigInt64Array;
}

export const threadCount = (given = Math.min(256, availableParallelism())) =>
  requireNumber("--threads", given, { integer: true, min: 1, max: 256 });

/** A worker that does one task at a time. */
export class Thread {
  private readonly worker: Worker;
  private asker?: { resolve(output: unknown): void; reject(error: unknown): void };

  constructor(shared: SharedState) {
    // Flags such as --input-type belong to the caller's entry point, and would stop a worker from starting.
    this.worker = new Worker(new URL("./study-worker.js", import.meta.url), {
      workerData: shared,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    });
    this.worker.on("message", (reply: Reply) => {
      if ("output" in reply) this.asker?.resolve(reply.output);
      else this.asker?.reject(reply.isInputError ? new InputError(reply.failure) : new Error(reply.failure));
    });
    this.worker.on("error", (error) => this.asker?.reject(error));
  }

  ask<Name extends keyof Tasks>(name: Name, input: Parameters<Tasks[Name]>[0]): ReturnType<Tasks[Name]> {
    return new Promise((resolve, reject) => {
      this.asker = { resolve, reject };
      this.worker.postMessage({ name, input } satisfies Request);
    }) as ReturnType<Tasks[Name]>;
  }

  end(): Promise<number> {
    return this.worker.terminate();
  }
}

/** Up to `size` threads, started when there is work for them. */
export class Pool {
  private readonly threads: Thread[] = [];
  private readonly shared: SharedState = {
    stop: new Int32Array(new SharedArrayBuffer(4)),
    trialsRun: new BigInt64Array(new SharedArrayBuffer(8)),
  };

  constructor(readonly size: number) {}

  get trialsRun(): number {
    return Number(Atomics.load(this.shared.trialsRun, 0));
  }

  get isStopped(): boolean {
    return Atomics.load(this.shared.stop, 0) !== 0;
  }

  /** Makes the threads hand in what they have, and take no more. */
  stop(): void {
    Atomics.store(this.shared.stop, 0, 1);
  }

  /** Deals the items out in order. A failure stops the rest, and is thrown once they have wound up. */
  async each<T>(items: readonly T[], work: (item: T, thread: Thread) => Promise<void>): Promise<void> {
    while (this.threads.length < Math.min(this.size, items.length))
      this.threads.push(new Thread(this.shared));
    const failures: unknown[] = [];
    let next = 0;
    const keepBusy = async (thread: Thread) => {
      try {
        while (next < items.length && !this.isStopped) await work(items[next++], thread);
      } catch (error) {
        failures.push(error);
        this.stop();
      }
    };
    await Promise.all(this.threads.map(keepBusy));
    if (failures.length > 0) throw failures[0];
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.end()));
  }
}

export async function withPool<T>(size: number, work: (pool: Pool) => Promise<T>): Promise<T> {
  const pool = new Pool(size);
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}
