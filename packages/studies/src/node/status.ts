import { withDefault } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import type { ShardOptions } from "../in-memory.js";
import { Inventory } from "../inventory.js";
import { shareField, WHOLE } from "../stretches.js";
import type { StoredStudy, StudyStatus } from "./api.js";
import { onDisk } from "./folder.js";
import { stateOf, takeStock } from "./shard-store.js";
import { cutOf, isActive, type QueuedJob, queueIfUsed } from "./slurm/queue.js";

/** The shards in each state. The files say what is finished, and the queue why the rest is not. */
function statesOf(inventory: Inventory, count: number, jobs: readonly QueuedJob[]) {
  const unfinished = new Set(inventory.unfinished(count));
  const ranked = jobs.toSorted((a, b) => Number(isActive(a)) - Number(isActive(b)) || a.id - b.id);
  const latest = new Map(ranked.map((job) => [job.shard, job]));
  const states: Record<string, number[]> = {};
  for (let index = 1; index <= count; index++) {
    const job = latest.get(index);
    const state = !unfinished.has(index)
      ? "finished"
      : job && job.state !== "COMPLETED"
        ? job.state.toLowerCase()
        : "missing";
    (states[state] ??= []).push(index);
  }
  return states;
}

/**
 * What is finished, queued and missing. It runs nothing, and asks Slurm only if the study was ever submitted.
 * @param options - `shard` limits `progress` to that share.
 * @example
 * const json = { formatVersion: 1, kind: "cellular", scenario: { exponent: 4, sigmaDb: 6 }, trials: 100 };
 * (await import("node:fs")).writeFileSync("fresh.json", JSON.stringify(json));
 * (await studyStatus(await openStudy("fresh.json"))).progress.finished; // false
 */
export async function studyStatus(
  stored: StoredStudy,
  options: Pick<ShardOptions, "shard"> = {},
): Promise<StudyStatus> {
  const study = onDisk(stored);
  const { shard: share } = objectField({ shard: withDefault(shareField, WHOLE) }).read(options, "");
  const { jobs, warning } = await queueIfUsed(study).catch((error: Error) => ({
    jobs: [],
    warning: error.message,
  }));
  const inventory = await takeStock(study);
  const state = stateOf(study, inventory, share);
  const latest = cutOf(study, jobs);
  const count = latest?.count ?? inventory.shardCount;
  const merge = jobs.filter(({ shard }) => shard === null).sort((a, b) => b.id - a.id)[0];
  const active = jobs.filter(isActive);
  const pending = active.filter(({ shard, state }) => shard !== null && state === "PENDING");
  return {
    ...state,
    missing: inventory
      .missing()
      .map(({ of, first, end }) => ({ id: of.id, label: of.label, first, count: end - first })),
    missingLines: inventory.missingLines(),
    shards: count
      ? statesOf(
          inventory,
          count,
          jobs.filter((job) => job.cut === latest?.cut),
        )
      : null,
    merge: merge ? { job: merge.id, state: merge.state.toLowerCase() } : null,
    activeJobs: [...new Set(active.map(({ id }) => id))],
    waitingFor: [...new Set(pending.map(({ reason }) => reason))],
    warnings: [...state.warnings, ...(warning ? [warning] : [])],
  };
}
