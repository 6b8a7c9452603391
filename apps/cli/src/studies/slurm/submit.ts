import { join } from "node:path";
import { InputError, isInputError } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { groupedBy } from "@shadowfield/numerics/parts";
import { MAX_SHARDS, type SweepFlags } from "../commands.js";
import { Inventory, storedFiles } from "../inventory.js";
import { mergeAndReport } from "../merge.js";
import { withPool } from "../pool.js";
import { progressOf, tell } from "../status.js";
import { costNsOf, runsText, stretchesOf, WHOLE } from "../stretches.js";
import type { Study } from "../study.js";
import { sizeText } from "../table.js";
import { arrayLimit, slurm } from "./client.js";
import { cutOf, isActive, jobName, queueOf, requireIdle, slurmFolder } from "./queue.js";
import { jobFiles, quoted } from "./scripts.js";

/** By default a task has at least this much work for each thread, which dwarfs starting and planning. */
const TASK_NS = 120e9;
/** Clusters often limit a user to about a thousand queued jobs. */
const MOST_DEFAULT_TASKS = 500;

function checkFlags({ tasks, maxRunning, sbatch = [] }: SweepFlags): void {
  requireNumber("--tasks", tasks ?? 1, { integer: true, min: 1, max: MAX_SHARDS });
  requireNumber("--max-running", maxRunning ?? 1, { integer: true, min: 1 });
  for (const option of sbatch) {
    if (!/^--[a-z]/.test(option))
      throw new InputError(
        `--sbatch takes one long option with its value, as in --sbatch=--qos=long, but got ${option}.`,
      );
    if (/^--(array|job-name|dependency|chdir|wrap|clusters|test-only|wait)(=|$)/.test(option))
      throw new InputError(
        `--sbatch cannot pass ${option}: the jobs could then not be found or joined. Leave it out.`,
      );
  }
}

/** Slurm expands a % anywhere in a log's path, or nowhere if that holds a backslash. The jobs then share one log. */
function logPattern(study: Study, name: string, number: string): string {
  const start = join(slurmFolder(study), "logs", name);
  return start.includes("\\")
    ? `${start.replaceAll("\\", "\\\\")}.log`
    : `${start.replaceAll("%", "%%")}-${number}.log`;
}

/** The flags of sbatch that every job gets. */
function resourcesOf(
  study: Study,
  { partition, account, time, mem, threads = 1, sbatch = [] }: SweepFlags,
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
    ...Object.entries(values).flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}=${value}`])),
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

/** Submits the shards that are neither finished nor queued, and a merge that waits for all. */
export async function submit(study: Study, flags: SweepFlags): Promise<void> {
  checkFlags(flags);
  const { threads = 1, maxRunning, dryRun } = flags;
  // The queue is read before the files, so that a task which ends in between is not taken for lost.
  const [jobs, limit] = await Promise.all([queueOf(study), arrayLimit()]);
  const inventory = (await Inventory.of(study, await storedFiles(study))).requireSound();
  const { fields, line, guess } = progressOf(study, inventory);
  if (fields.finished && !dryRun)
    return withPool(threads, (pool) => mergeAndReport(study, inventory, pool, flags));

  const active = jobs.filter(isActive);
  const current = cutOf(study, active);
  const byCost = Math.ceil(costNsOf(stretchesOf(study.cases, WHOLE)) / (threads * TASK_NS));
  const count =
    flags.tasks ??
    current?.count ??
    inventory.shardCount ??
    Math.max(1, Math.min(byCost, MOST_DEFAULT_TASKS, limit - 1));
  if (active.some(({ shard, cut }) => shard !== null && (cut !== current?.cut || count !== current.count)))
    requireIdle(active, "submit a changed study or another --tasks");
  const queued = new Set(active.map(({ shard }) => shard));
  const shards = inventory.unfinished(count).filter((shard) => !queued.has(shard));
  const arrayIds = [...new Set(active.filter(({ shard }) => shard !== null).map(({ id }) => id))];
  const oldMerges = active.filter(({ shard }) => shard === null).map(({ id }) => id);

  const files = jobFiles(study, flags, count);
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
    // Slurm limits each array by itself, so under --max-running one waits for those before it.
    const order = maxRunning ? waitFor(queuedIds()) : [];
    await send(own, [
      ...resourcesOf(study, flags, logPattern(study, "shards", "%A_%a")),
      `--job-name=${jobName(study, count, offset)}`,
      `--array=${indices}`,
      ...order,
      script,
    ]);
  }
  if (mergeScript) {
    // After any end, and not only success: a merge that lists what is missing is of more use than one that waits for ever.
    await send(null, [
      ...resourcesOf(study, flags, logPattern(study, "merge", "%j")),
      `--job-name=${jobName(study, count, "merge")}`,
      ...waitFor(queuedIds()),
      mergeScript,
    ]);
    if (!dryRun && oldMerges.length > 0) await slurm("scancel", ...oldMerges.map(String));
  }

  const said = submitted.map(({ job, shards: own, command }) =>
    dryRun
      ? command
      : `Submitted job ${job}: ${own ? `shards ${runsText(own)} of ${count}` : "the merge, which waits for them"}.`,
  );
  const lines = [
    `${study.name}: ${sizeText(study)}`,
    line,
    ...(fields.finished ? [] : [guess]),
    ...(arrayIds.length > 0 ? [`Already queued: jobs ${arrayIds.join(" ")}.`] : []),
    ...said,
    ...(dryRun
      ? []
      : [`Logs go to ${join(study.folder, "slurm", "logs")}. Add --status to follow the jobs.`]),
  ];
  tell(flags, { ...fields, tasks: count, submitted }, lines, [
    ...study.warnings,
    ...inventory.foreignWarnings,
  ]);
}
