import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { type StoredStudy, studyStatus, submitStudy, sweepStudy } from "@shadowfield/studies/node";
import { refuseFlags } from "../kit/refusals.js";
import { checkResultFiles, deliverStudy, loadStudy, mergeAndDeliver, namingFlags } from "../kit/studies.js";
import { EXIT_INTERRUPTED, interruptible, progressBar } from "../kit/terminal.js";
import type { SweepFlags } from "./flags.js";
import { showDryRun, showShare, showStatus, showSubmission } from "./status.js";

/** The exit code of a program ended by SIGTERM, which a scheduler sends when time is up. */
const EXIT_TERMINATED = 143;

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
}

async function submit(study: StoredStudy, flags: SweepFlags): Promise<void> {
  const { threads, tasks, maxRunning, partition, account, time, mem, sbatch, dryRun, out, plot } = flags;
  const submission = await namingFlags(
    submitStudy(study, {
      ...{ threads, tasks, maxRunning, partition, account, time, mem, sbatch, dryRun },
      checkpointS: flags.checkpoint,
      command: [process.execPath, realpathSync(process.argv[1])],
      mergeFlags: [
        ...(out ? [`--out=${resolve(out)}`] : []),
        ...(plot ? [`--plot=${resolve(plot)}`] : plot === false ? ["--no-plot"] : []),
      ],
    }),
  );
  if (dryRun || !submission.progress.finished) return showSubmission(study, submission, flags);
  await mergeAndDeliver(study, { ...flags, threads: threads ?? 1 }, { skipForeign: true });
}

/** Ctrl-C or SIGTERM stores what is under way, and sets the exit code. */
async function runHere(study: StoredStudy, flags: SweepFlags): Promise<void> {
  const [bar, stopper] = [progressBar(" (Ctrl-C: store and stop)"), new AbortController()];
  const stopWith = (exitCode: number) => () => {
    process.exitCode = exitCode;
    stopper.abort();
  };
  process.on("SIGTERM", stopWith(EXIT_TERMINATED));
  const { shard, threads, checkpoint: checkpointS } = flags;
  const sweep = await interruptible((interrupt) => {
    interrupt.addEventListener("abort", stopWith(EXIT_INTERRUPTED));
    return namingFlags(
      sweepStudy(study, { shard, threads, checkpointS, signal: stopper.signal, onProgress: bar.update }),
    );
  }).finally(bar.clear);
  return sweep.result ? deliverStudy(study, sweep.result, flags) : showShare(study, sweep, flags);
}

export async function runSweep(path: string, flags: SweepFlags): Promise<void> {
  checkFlags(flags);
  const study = await loadStudy(path, flags);
  if (flags.status) return showStatus(study, await studyStatus(study), flags);
  if (flags.dryRun && !flags.slurm)
    return showDryRun(study, await studyStatus(study, { shard: flags.shard }), flags);
  if (!flags.dryRun && !flags.shard) await checkResultFiles(study, flags);
  return flags.slurm ? submit(study, flags) : runHere(study, flags);
}
