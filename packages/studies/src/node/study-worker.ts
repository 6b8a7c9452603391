import { workerData } from "node:worker_threads";
import { serveTasks } from "@shadowfield/core/parts/node";
import { studyTasks } from "../trials.js";
import { loadShard } from "./shard-store.js";
import type { SharedState } from "./study-threads.js";

const { stop, trialsRun, release } = workerData as SharedState;

function afterBatch(trials: number): boolean {
  Atomics.add(trialsRun, 0, BigInt(trials));
  return Atomics.load(stop, 0) === 0;
}

serveTasks(studyTasks({ load: loadShard, release, afterBatch }));
