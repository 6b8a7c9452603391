// A job's name says what it runs, so the queue is the only record of submissions, and cannot go out of date.
import { existsSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "@shadowfield/core";
import { digestOf } from "../../digest.js";
import type { StudyOnDisk } from "../folder.js";
import { NoSlurmError, slurm } from "./client.js";

/** One task of an array, or a merge. */
export interface QueuedJob {
  /** That of the whole array. */
  readonly id: number;
  /** Stands for the trials in each shard, of which there are `count`. */
  readonly cut: string;
  readonly count: number;
  /** `null` for a merge. */
  readonly shard: number | null;
  readonly state: string;
  readonly reason: string;
}

/** A job in any other state may still run. */
const ENDED = [
  "BOOT_FAIL",
  "CANCELLED",
  "COMPLETED",
  "DEADLINE",
  "FAILED",
  "NODE_FAIL",
  "OUT_OF_MEMORY",
  "PREEMPTED",
  "TIMEOUT",
];

export const isActive = ({ state }: QueuedJob) => !ENDED.includes(state);

export const slurmFolder = ({ folder }: StudyOnDisk) => resolve(join(folder, "slurm"));

const prefixOf = ({ folder }: StudyOnDisk) =>
  `shadowfield-${digestOf(existsSync(folder) ? realpathSync(folder) : resolve(folder), 8)}-`;

const cutName = ({ scenarios }: StudyOnDisk, count: number) =>
  digestOf([count, scenarios.map(({ id, costNs }) => [id, costNs])], 8);

/** The shard of an array's task is `offset` plus its index. */
export const jobName = (study: StudyOnDisk, count: number, offset: number | "merge") =>
  `${prefixOf(study)}${cutName(study, count)}-${count}-${offset}`;

/** The user's jobs on this study's folder, with those that ended in the last few minutes. */
export async function queueOf(study: StudyOnDisk): Promise<QueuedJob[]> {
  const prefix = prefixOf(study);
  const flags = ["--noheader", "--all", "--array", "--states=all", `--user=${process.getuid?.()}`];
  const lines = (await slurm("squeue", ...flags, "--format=%j|%F|%K|%T|%r")).split("\n");
  return lines
    .filter((line) => line.startsWith(prefix))
    .flatMap((line) => {
      const [name, id, indices, state, reason] = line.split("|");
      const [cut, count, offset] = name.slice(prefix.length).split("-");
      const job = { id: Number(id), cut, count: Number(count), state, reason };
      return offset === "merge"
        ? [{ ...job, shard: null }]
        : numbersIn(indices).map((index): QueuedJob => ({ ...job, shard: Number(offset) + index }));
    });
}

/** Tasks that were cancelled before they began stay on one line, as in 2-5,8%3. */
function numbersIn(runs: string): number[] {
  return [...runs.split("%")[0].matchAll(/(\d+)(?:-(\d+)(?::(\d+))?)?/g)].flatMap(
    ([, from, to = from, step = 1]) =>
      Array.from(
        { length: Math.floor((Number(to) - Number(from)) / Number(step)) + 1 },
        (_, k) => Number(from) + k * Number(step),
      ),
  );
}

/** Asks Slurm only if the study was ever submitted. Its folder may since have been copied to a machine without. */
export async function queueIfUsed(study: StudyOnDisk): Promise<{ jobs: QueuedJob[]; warning?: string }> {
  if (!existsSync(slurmFolder(study))) return { jobs: [] };
  try {
    return { jobs: await queueOf(study) };
  } catch (error) {
    if (error instanceof NoSlurmError) return { jobs: [] };
    throw error;
  }
}

/** The latest job that runs the study as it is now. */
export function cutOf(study: StudyOnDisk, jobs: readonly QueuedJob[]): QueuedJob | undefined {
  const counts = [...new Set(jobs.map(({ count }) => count))];
  const current = new Set(counts.map((count) => cutName(study, count)));
  return jobs.filter(({ cut }) => current.has(cut)).sort((a, b) => b.id - a.id)[0];
}

/** Refuses to go on beside tasks that may be running the same trials. */
export function requireIdle(jobs: readonly QueuedJob[], action: string): void {
  const active = jobs.filter(isActive);
  if (active.every(({ shard }) => shard === null)) return;
  const ids = [...new Set(active.map(({ id }) => id))].sort((a, b) => a - b).join(" ");
  throw new InputError(
    `Slurm still has jobs on this study's folder. Wait for them before you ${action}, or stop them with \`scancel ${ids}\`, which keeps their work.`,
  );
}
