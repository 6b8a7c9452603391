import { join } from "node:path";
import { encodeJson } from "@shadowfield/io";
import type { Findings } from "@shadowfield/numerics/parts";
import { writeFigure } from "../figures.js";
import { extensionOf, makeFolder, writeAtomically } from "../files.js";
import { ListedError } from "../refusals.js";
import { checkReport } from "../report.js";
import { printable, progressBar, warn } from "../terminal.js";
import type { MergeFlags, StudyFlags } from "./commands.js";
import { Inventory, namedFiles, storedFiles } from "./inventory.js";
import { type Pool, threadCount, withPool } from "./pool.js";
import { about } from "./run-trials.js";
import { type Case, loadStudy, type Study } from "./study.js";
import { type Result, resultJson, summaryText, tidyCsv } from "./table.js";

/** Without flags the results go in the study's own folder, where they replace nothing of the user's. */
const resultFiles = ({ folder }: Study, { out, plot }: StudyFlags) => ({
  out: out ?? join(folder, "table.csv"),
  plot: plot === false ? undefined : (plot ?? join(folder, "plot.svg")),
});

export async function checkResultFiles(
  study: Study,
  flags: StudyFlags,
  shards: readonly string[] = [],
): Promise<void> {
  if (flags.out === undefined || flags.plot === undefined) await makeFolder(study.folder);
  const inputs = [study.path, ...[...study.files.values()].map(({ path }) => path), ...shards];
  await checkReport(resultFiles(study, flags), [".csv", ".json"], inputs);
}

/** A warning that many scenarios share is given once. */
function warningsOf(results: readonly Result[]): string[] {
  const labelsOf = new Map<string, string[]>();
  for (const { of, warnings } of results)
    for (const warning of warnings) labelsOf.set(warning, [...(labelsOf.get(warning) ?? []), of.label]);
  return [...labelsOf].map(([warning, [label, ...others]]) =>
    others.length + 1 === results.length
      ? warning
      : `With ${label}${others.length > 0 ? ` and in ${others.length} more` : ""}: ${warning}`,
  );
}

const MIXED =
  "The shards come from releases or machines whose trials differ. The result is valid, but a fresh run will not repeat it to the last digit.";

/** Each thread holds one scenario's summary at a time, so memory does not grow with the study. */
export async function mergeAndReport(
  study: Study,
  inventory: Inventory,
  pool: Pool,
  flags: StudyFlags,
): Promise<void> {
  const { cases, questions } = study;
  const found = new Map<Case, Findings>();
  const bar = progressBar();
  await pool
    .each(cases, async (of, thread) => {
      const shards = inventory.shardsOf(of);
      const findings = await thread.ask("merge", { of, shards, questions }).catch(about(study, of));
      const isMixed = shards.some(({ probe }) => probe !== shards[0].probe);
      found.set(of, isMixed ? { ...findings, warnings: [...findings.warnings, MIXED] } : findings);
      bar.update({ stage: "scenarios merged", done: found.size, total: cases.length });
    })
    .finally(bar.clear);
  const results = cases.map((of) => ({ of, ...(found.get(of) as Findings) }));
  const { out, plot } = resultFiles(study, flags);
  const drawn = plot === undefined ? undefined : (await import("./figure.js")).studyFigure(study, results);
  const warnings = [
    ...study.warnings,
    ...inventory.foreignWarnings,
    ...warningsOf(results),
    ...(drawn?.warnings ?? []),
  ];
  const json = () => encodeJson({ ...resultJson(study, results), warnings });
  await writeAtomically(out, extensionOf(out) === ".json" ? json() : tidyCsv(study, results));
  if (plot && drawn) await writeFigure(plot, drawn.svg);
  const written = printable(`Wrote ${out}${plot ? ` and ${plot}` : ""}.`);
  process.stdout.write(flags.json ? json() : `${summaryText(study, results)}\n${written}\n`);
  warn(warnings);
}

export async function runMerge(path: string, named: readonly string[], flags: MergeFlags): Promise<void> {
  const threads = threadCount(flags.threads);
  const study = await loadStudy(path, flags);
  const paths =
    named.length > 0 ? (await Promise.all(named.map(namedFiles))).flat() : await storedFiles(study);
  const inventory = await Inventory.of(study, paths);
  const [foreign, missing] = [flags.skipForeign ? [] : inventory.foreign, inventory.missingLines()];
  if (inventory.refused.length + foreign.length + missing.length > 0) {
    const remedies = [
      ...(foreign.length > 0 ? ["Move the shards of other runs away, or pass --skip-foreign."] : []),
      ...(missing.length > 0 ? ["The same sweep command runs only what is missing."] : []),
    ];
    throw new ListedError(`Cannot merge ${study.name}:`, [inventory.refused, foreign, missing, remedies]);
  }
  await checkResultFiles(study, flags, paths);
  await withPool(threads, (pool) => mergeAndReport(study, inventory, pool, flags));
}
