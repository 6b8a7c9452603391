// What sweep and merge share.
import { join } from "node:path";
import { encodeJson } from "@shadowfield/io";
import { makeFolder, writeAtomically } from "@shadowfield/io/parts/node";
import { type StudyResult, studyTable } from "@shadowfield/studies";
import { type MergeOptions, mergeStudy, openStudy, type StoredStudy } from "@shadowfield/studies/node";
import { writeFigure } from "./figures.js";
import { extensionOf } from "./files.js";
import { describeOption } from "./option-wording.js";
import { printable } from "./printable.js";
import { type FlagNames, renamedError } from "./refusals.js";
import { checkReport } from "./report.js";
import type { StudyFlags } from "./study-flags.js";
import { answersText } from "./study-text.js";
import { progressBar, warn } from "./terminal.js";
import { VERSION } from "./version.js";

export const STUDY_FLAGS: FlagNames = {
  folder: "--dir",
  seed: "--seed",
  trials: "--trials",
  threads: "--threads",
  checkpointS: "--checkpoint",
  tasks: "--tasks",
  maxRunning: "--max-running",
  sbatch: "--sbatch",
};

export const namingFlags = <T>(work: Promise<T>) =>
  work.catch((error) => Promise.reject(renamedError(error, STUDY_FLAGS)));

export const loadStudy = (path: string, { dir, seed, trials, frozen }: StudyFlags) =>
  namingFlags(
    openStudy(path, { folder: dir, seed, trials, isFrozen: frozen, release: VERSION, describeOption }),
  );

/** Without flags the results go in the study's own folder, where they replace nothing of the user's. */
const resultFiles = ({ folder }: StoredStudy, { out, plot }: StudyFlags) => ({
  out: out ?? join(folder, "table.csv"),
  plot: plot === false ? undefined : (plot ?? join(folder, "plot.svg")),
});

export async function checkResultFiles(
  study: StoredStudy,
  flags: StudyFlags,
  shards: readonly string[] = [],
): Promise<void> {
  if (flags.out === undefined || flags.plot === undefined) await makeFolder(study.folder);
  await checkReport(resultFiles(study, flags), [".csv", ".json"], [...study.paths, ...shards]);
}

export async function deliverStudy(
  study: StoredStudy,
  result: StudyResult,
  flags: StudyFlags,
): Promise<void> {
  const { out, plot } = resultFiles(study, flags);
  const drawn =
    plot === undefined ? undefined : (await import("@shadowfield/plot/results")).studyFigure(study, result);
  const warnings = [...result.warnings, ...(drawn?.warnings ?? [])];
  const json = () => encodeJson({ ...result, warnings });
  await writeAtomically(out, extensionOf(out) === ".json" ? json() : studyTable(result));
  if (plot && drawn) await writeFigure(plot, drawn.svg);
  const written = printable(`Wrote ${out}${plot ? ` and ${plot}` : ""}.`);
  process.stdout.write(flags.json ? json() : `${answersText(study, result)}\n${written}\n`);
  warn(warnings);
}

export async function mergeAndDeliver(
  study: StoredStudy,
  flags: StudyFlags,
  options: MergeOptions = {},
): Promise<void> {
  const bar = progressBar();
  const merging = mergeStudy(study, { ...options, threads: flags.threads, onProgress: bar.update });
  await deliverStudy(study, await namingFlags(merging).finally(bar.clear), flags);
}
