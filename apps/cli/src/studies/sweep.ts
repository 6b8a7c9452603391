import { requireNumber } from "@shadowfield/core/parts";
import { makeFolder } from "../files.js";
import { refuseFlags } from "../refusals.js";
import { withClaim } from "./claims.js";
import type { SweepFlags } from "./commands.js";
import { Inventory, shardFolder, storedFiles } from "./inventory.js";
import { checkResultFiles, mergeAndReport } from "./merge.js";
import { threadCount, withPool } from "./pool.js";
import { runTrials } from "./run-trials.js";
import { queueIfUsed, requireIdle } from "./slurm/queue.js";
import { submit } from "./slurm/submit.js";
import { showDryRun, showShare, showStatus } from "./status.js";
import { stretchesOf, WHOLE } from "./stretches.js";
import { loadStudy, type Study } from "./study.js";

const CHECKPOINT_S = 30;

function checkFlags(flags: SweepFlags): void {
  const { tasks, partition, account, time, mem, maxRunning, sbatch } = flags;
  const slurmFlags = {
    "--tasks": tasks,
    "--partition": partition,
    "--account": account,
    "--time": time,
    "--mem": mem,
    "--max-running": maxRunning,
    "--sbatch": sbatch,
  };
  if (!flags.slurm) refuseFlags(slurmFlags, "there is no --slurm");
  if (flags.shard)
    refuseFlags({ "--plot": flags.plot || undefined }, "one shard has no result, and `merge` draws it");
  requireNumber("--checkpoint", flags.checkpoint ?? CHECKPOINT_S, { above: 0 });
  threadCount(flags.threads);
}

async function runHere(study: Study, flags: SweepFlags): Promise<void> {
  const { shard: share, checkpoint: checkpointS = CHECKPOINT_S } = flags;
  // One of many shards reads only the files of its own scenarios.
  const own = share && stretchesOf(study.cases, share).map(({ of }) => of);
  const takeStock = async () => (await Inventory.of(study, await storedFiles(study, own))).requireSound();
  const before = await takeStock();
  await withPool(threadCount(flags.threads), async (pool) => {
    await runTrials({ study, inventory: before, pool, share, checkpointS });
    const inventory = pool.trialsRun > 0 ? await takeStock() : before;
    if (share || pool.isStopped) showShare(study, inventory, pool.trialsRun, flags);
    else await mergeAndReport(study, inventory, pool, flags);
  });
}

export async function runSweep(path: string, flags: SweepFlags): Promise<void> {
  checkFlags(flags);
  const study = await loadStudy(path, flags);
  if (flags.status) return showStatus(study, flags);
  if (flags.dryRun) return flags.slurm ? submit(study, flags) : showDryRun(study, flags);
  await makeFolder(shardFolder(study));
  if (!flags.shard) await checkResultFiles(study, flags);
  // Slurm's queue says what its tasks are running, so they leave no mark.
  if (flags.frozen) return runHere(study, flags);
  await withClaim(shardFolder(study), flags.shard ?? WHOLE, async () => {
    if (flags.slurm) return submit(study, flags);
    requireIdle((await queueIfUsed(study)).jobs, "run it here");
    return runHere(study, flags);
  });
}
