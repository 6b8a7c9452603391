import { type Thread, ThreadPool } from "@shadowfield/core/parts/node";
import { LIBRARY_RELEASE, type StudyTasks } from "../trials.js";
import type { StudyOnDisk } from "./folder.js";

/** A thread that is running trials takes no messages, so these live in shared memory. */
export interface SharedState {
  readonly stop: Int32Array;
  readonly trialsRun: BigInt64Array;
  readonly release: string;
}

/** The threads of one study, which share a count of their trials and a flag that stops them. */
export class StudyThreads {
  private readonly shared: SharedState;
  private readonly pool: ThreadPool<StudyTasks>;

  constructor({ options: { release = LIBRARY_RELEASE } }: StudyOnDisk, size: number) {
    this.shared = {
      stop: new Int32Array(new SharedArrayBuffer(4)),
      trialsRun: new BigInt64Array(new SharedArrayBuffer(8)),
      release,
    };
    this.pool = new ThreadPool(new URL("./study-worker.js", import.meta.url), size, this.shared);
  }

  get size(): number {
    return this.pool.size;
  }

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
  async each<T>(
    items: readonly T[],
    work: (item: T, thread: Thread<StudyTasks>) => Promise<void>,
  ): Promise<void> {
    const failures: unknown[] = [];
    let next = 0;
    const keepBusy = async (thread: Thread<StudyTasks>) => {
      try {
        while (next < items.length && !this.isStopped) await work(items[next++], thread);
      } catch (error) {
        failures.push(error);
        this.stop();
      }
    };
    await Promise.all(this.pool.take(items.length).map(keepBusy));
    if (failures.length > 0) throw failures[0];
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
