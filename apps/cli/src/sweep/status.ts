import { join } from "node:path";
import { grouped, significant } from "@shadowfield/core/parts";
import { encodeJson } from "@shadowfield/io";
import { sizeText } from "@shadowfield/plot/parts";
import type { FolderState, StoredStudy, StudyStatus, Submission, Sweep } from "@shadowfield/studies/node";
import { runsText } from "@shadowfield/studies/parts";
import { printable } from "../kit/printable.js";
import { columnsText, duration, warn } from "../kit/terminal.js";
import type { SweepFlags } from "./flags.js";

const SHOWN_MISSING = 10;

/** Prints what the command has to say when it has no table to show. */
function tell(
  { json }: SweepFlags,
  fields: object,
  lines: readonly string[],
  warnings: readonly string[],
): void {
  const text = `${lines.map(printable).join("\n")}\n`;
  process.stdout.write(json ? encodeJson({ formatVersion: 1, ...fields, warnings }) : text);
  warn(warnings);
}

function storedLine({ folder }: StoredStudy, { progress: { trials, trialsStored } }: FolderState): string {
  const stored = trials === 0 ? 100 : Math.floor((1000 * trialsStored) / trials) / 10;
  return `${grouped(trialsStored)} of ${grouped(trials)} trials are stored in ${join(folder, "shards")} (${significant(stored)} %).`;
}

const remainingLines = ({ progress, remainingS }: FolderState) =>
  progress.finished
    ? []
    : [`The rest takes very roughly ${duration(remainingS)} of one core, and may take several times that.`];

/** After `--shard`, or after a run that was stopped. */
export function showShare(study: StoredStudy, sweep: Sweep, flags: SweepFlags): void {
  const { progress, trialsRun, warnings } = sweep;
  const shard = flags.shard ? `${flags.shard.index}/${flags.shard.count}` : null;
  const next =
    shard && progress.finished
      ? "When every shard has run, `shadowfield merge` makes the table."
      : "Stopped. The same command resumes.";
  const lines = [
    `${shard ? `Shard ${shard} of ` : ""}${study.source}: ${sizeText(study)}`,
    storedLine(study, sweep),
    next,
  ];
  tell(flags, { shard, ...progress, trialsRun }, lines, warnings);
}

export function showDryRun(study: StoredStudy, status: StudyStatus, flags: SweepFlags): void {
  const lines = [
    `${study.source} is valid: ${sizeText(study)}`,
    storedLine(study, status),
    ...remainingLines(status),
  ];
  tell(flags, status.progress, lines, status.warnings);
}

export function showStatus(study: StoredStudy, status: StudyStatus, flags: SweepFlags): void {
  const { progress, missing, missingLines, shards, merge, activeJobs, waitingFor, warnings } = status;
  const next = progress.finished
    ? "Every trial is stored. `shadowfield merge` makes the table."
    : activeJobs.length > 0
      ? `Slurm has jobs ${activeJobs.join(" ")}${waitingFor.length > 0 ? `, waiting for: ${waitingFor.join(", ")}` : ""}.`
      : "The same sweep command runs only what is missing.";
  const count = Object.values(shards ?? {}).flat().length;
  const rows = Object.entries(shards ?? {}).map(([state, indices]) => [
    state,
    `${indices.length} of ${count}`,
    runsText(indices),
  ]);
  const unshown = missingLines.length - SHOWN_MISSING;
  const lines = [
    `${study.source}: ${sizeText(study)}; ${grouped(progress.scenariosFinished)} finished`,
    storedLine(study, status),
    ...(shards ? ["Shards:", ...columnsText(rows).split("\n")] : missingLines.slice(0, SHOWN_MISSING)),
    ...(!shards && unshown > 0 ? [`… and ${unshown} more.`] : []),
    ...(merge ? [`Merge: job ${merge.job}, ${merge.state}.`] : []),
    next,
  ];
  tell(flags, { ...progress, missing, shards, merge }, lines, warnings);
}

export function showSubmission(study: StoredStudy, submission: Submission, flags: SweepFlags): void {
  const { progress, tasks, submitted, queuedJobs, warnings } = submission;
  const lines = [
    `${study.source}: ${sizeText(study)}`,
    storedLine(study, submission),
    ...remainingLines(submission),
    ...(queuedJobs.length > 0 ? [`Already queued: jobs ${queuedJobs.join(" ")}.`] : []),
    ...submitted.map(({ job, shards, command }) =>
      flags.dryRun
        ? command
        : `Submitted job ${job}: ${shards ? `shards ${runsText(shards)} of ${tasks}` : "the merge, which waits for them"}.`,
    ),
    ...(flags.dryRun
      ? []
      : [`Logs go to ${join(study.folder, "slurm", "logs")}. Add --status to follow the jobs.`]),
  ];
  tell(flags, { ...progress, tasks, submitted }, lines, warnings);
}
