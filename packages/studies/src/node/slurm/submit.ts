import { join } from "node:path";
import { InputError, isInputError } from "@shadowfield/core";
import { makeFolder } from "@shadowfield/io/parts/node";
import { groupedBy } from "@shadowfield/numerics/parts";
import { costNsOf, runsText, stretchesOf, WHOLE } from "../../stretches.js";
import type { SlurmOptions, StoredStudy, Submission } from "../api.js";
import { withClaim } from "../claims.js";
import { onDisk, type StudyOnDisk } from "../folder.js";
import { shardFolder, stateOf, takeStock } from "../shard-store.js";
import { arrayLimit, slurm } from "./client.js";
import { slurmOptionsField, type SlurmSettings } from "./options.js";
import { cutOf, isActive, jobName, queueOf, requireIdle, slurmFolder } from "./queue.js";
import { jobFiles, quoted } from "./scripts.js";

/** By default a task has at least this much work for each thread, which dwarfs starting and planning. */
const TASK_NS = 120e9;
/** Clusters often limit a user to about a thousand queued jobs. */
const MOST_DEFAULT_TASKS = 500;

/** Slurm expands a % anywhere in a log's path, or nowhere if that holds a backslash. The jobs then share one log. */
function logPattern(study: StudyOnDisk, name: string, number: string): string {
  const start = join(slurmFolder(study), "logs", name);
  return start.includes("\\")
    ? `${start.replaceAll("\\", "\\\\")}.log`
    : `${start.replaceAll("%", "%%")}-${number}.log`;
}

/** The flags of sbatch that every job gets. */
function resourcesOf(
  study: StudyOnDisk,
  { partition, account, time, mem, threads, sbatch }: SlurmSettings,
  output: string,
) {
  const values = {
    chdir: slurmFolder(study),
    output,
    "open-mode": "append",
    ntasks: 1,
    "cpus-per-task": threads,
    partition,
    account,
    time,
    mem,
  };
  return [
    "--parsable",
    ...Object.entries(values).flatMap(([flag, value]) => (value === null ? [] : [`--${flag}=${value}`])),
    ...sbatch,
  ];
}

async function sbatch(args: readonly string[], before: readonly number[]): Promise<number> {
  const printed = await slurm("sbatch", ...args).catch((error) => {
    if (before.length === 0 || !isInputError(error)) throw error;
    throw new InputError(
      `${error.message}. Jobs ${before.join(" ")} are queued, and the same command submits the rest.`,
    );
  });
  const id = /^(\d+)(;.*)?$/m.exec(printed)?.[1];
  if (id === undefined) throw new InputError(`sbatch gave no job number, but printed: ${printed}`);
  return Number(id);
}

async function submit(study: StudyOnDisk, settings: SlurmSettings): Promise<Submission> {
  const { threads, maxRunning, dryRun } = settings;
  // The queue is read before the files, so that a task which ends in between is not taken for lost.
  const [jobs, limit] = await Promise.all([queueOf(study), arrayLimit()]);
  const inventory = (await takeStock(study)).requireSound();
  const state = stateOf(study, inventory);

  const active = jobs.filter(isActive);
  const current = cutOf(study, active);
  const byCost = Math.ceil(costNsOf(stretchesOf(study.scenarios, WHOLE)) / (threads * TASK_NS));
  const count =
    settings.tasks ??
    current?.count ??
    inventory.shardCount ??
    Math.max(1, Math.min(byCost, MOST_DEFAULT_TASKS, limit - 1));
  if (state.progress.finished && !dryRun) return { ...state, tasks: count, submitted: [], queuedJobs: [] };
  if (active.some(({ shard, cut }) => shard !== null && (cut !== current?.cut || count !== current.count)))
    requireIdle(active, "submit a changed study or another number of tasks");
  const queued = new Set(active.map(({ shard }) => shard));
  const shards = inventory.unfinished(count).filter((shard) => !queued.has(shard));
  const arrayIds = [...new Set(active.filter(({ shard }) => shard !== null).map(({ id }) => id))];
  const oldMerges = active.filter(({ shard }) => shard === null).map(({ id }) => id);

  const files = jobFiles(study, settings, count);
  const batches = [...groupedBy(shards, (shard) => shard - (shard % limit))];
  const arrays = batches.map(([offset, own]) => ({ offset, shards: own, script: files.array(offset) }));
  const mergeScript = arrays.length > 0 || oldMerges.length === 0 ? files.merge() : undefined;
  if (!dryRun) await files.write();

  const submitted: { job: number | null; shards: readonly number[] | null; command: string }[] = [];
  const waitFor = (ids: readonly (number | null)[]) =>
    ids.length > 0 ? [`--dependency=afterany:${ids.map((id) => id ?? "JOB").join(":")}`] : [];
  const queuedIds = () => [...arrayIds, ...submitted.map(({ job }) => job)];
  async function send(own: readonly number[] | null, args: string[]): Promise<void> {
    const job = dryRun ? null : await sbatch(args, queuedIds() as number[]);
    submitted.push({ job, shards: own, command: ["sbatch", ...args].map(quoted).join(" ") });
  }
  for (const { offset, shards: own, script } of arrays) {
    const indices = runsText(own.map((shard) => shard - offset)) + (maxRunning ? `%${maxRunning}` : "");
    // Slurm limits each array by itself, so under such a limit one waits for those before it.
    const order = maxRunning ? waitFor(queuedIds()) : [];
    await send(own, [
      ...resourcesOf(study, settings, logPattern(study, "shards", "%A_%a")),
      `--job-name=${jobName(study, count, offset)}`,
      `--array=${indices}`,
      ...order,
      script,
    ]);
  }
  if (mergeScript) {
    // After any end, and not only success: a merge that lists what is missing is of more use than one that waits for ever.
    await send(null, [
      ...resourcesOf(study, settings, logPattern(study, "merge", "%j")),
      `--job-name=${jobName(study, count, "merge")}`,
      ...waitFor(queuedIds()),
      mergeScript,
    ]);
    if (!dryRun && oldMerges.length > 0) await slurm("scancel", ...oldMerges.map(String));
  }
  return { ...state, tasks: count, submitted, queuedJobs: arrayIds };
}

/** Submits to Slurm, as a job array, the shards that are neither finished nor queued, and a merge that waits for all. */
export async function submitStudy(stored: StoredStudy, options: SlurmOptions = {}): Promise<Submission> {
  const [study, settings] = [onDisk(stored), slurmOptionsField.read(options, "")];
  if (settings.dryRun) return submit(study, settings);
  await makeFolder(shardFolder(study));
  return withClaim(shardFolder(study), WHOLE, () => submit(study, settings));
}
