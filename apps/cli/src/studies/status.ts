import { encodeJson } from "@shadowfield/io";
import { columnsText, duration, grouped, printable, significant, warn } from "../terminal.js";
import type { SweepFlags } from "./commands.js";
import { Inventory, shardFolder, storedFiles } from "./inventory.js";
import { cutOf, isActive, type QueuedJob, queueIfUsed } from "./slurm/queue.js";
import { costNsOf, runsText, stretchesOf, trialsIn, WHOLE } from "./stretches.js";
import type { Study } from "./study.js";
import { sizeText } from "./table.js";

/** Prints what a command has to say when it has no table to show. */
export function tell(
  { json }: SweepFlags,
  fields: object,
  lines: readonly string[],
  warnings: readonly string[],
): void {
  const text = `${lines.map(printable).join("\n")}\n`;
  process.stdout.write(json ? encodeJson({ formatVersion: 1, ...fields, warnings }) : text);
  warn(warnings);
}

export function progressOf(study: Study, inventory: Inventory, share = WHOLE) {
  const [all, missing] = [stretchesOf(study.cases, share), inventory.missing(share)];
  const trials = trialsIn(all);
  const fields = {
    scenarios: all.length,
    scenariosFinished: all.length - new Set(missing.map(({ of }) => of)).size,
    trials,
    trialsStored: trials - trialsIn(missing),
    finished: missing.length === 0,
  };
  const stored = trials === 0 ? 100 : Math.floor((1000 * fields.trialsStored) / trials) / 10;
  return {
    fields,
    line: `${grouped(fields.trialsStored)} of ${grouped(trials)} trials are stored in ${shardFolder(study)} (${significant(stored)} %).`,
    guess: `The rest takes very roughly ${duration(costNsOf(missing) / 1e9)} of one core, and may take several times that.`,
  };
}

/** After `--shard`, or after a run that was stopped. */
export function showShare(study: Study, inventory: Inventory, trialsRun: number, flags: SweepFlags): void {
  const shard = flags.shard ? `${flags.shard.index}/${flags.shard.count}` : null;
  const { fields, line } = progressOf(study, inventory, flags.shard);
  const next =
    shard && fields.finished
      ? "When every shard has run, `shadowfield merge` makes the table."
      : "Stopped. The same command resumes.";
  const lines = [`${shard ? `Shard ${shard} of ` : ""}${study.name}: ${sizeText(study)}`, line, next];
  tell(flags, { shard, ...fields, trialsRun }, lines, [...study.warnings, ...inventory.foreignWarnings]);
}

export async function showDryRun(study: Study, flags: SweepFlags): Promise<void> {
  const inventory = await Inventory.of(study, await storedFiles(study));
  const { fields, line, guess } = progressOf(study, inventory, flags.shard);
  const lines = [`${study.name} is valid: ${sizeText(study)}`, line, ...(fields.finished ? [] : [guess])];
  tell(flags, fields, lines, [...study.warnings, ...inventory.refused, ...inventory.foreignWarnings]);
}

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

const SHOWN_MISSING = 10;

export async function showStatus(study: Study, flags: SweepFlags): Promise<void> {
  const queue = await queueIfUsed(study).catch((error: Error) => ({ jobs: [], warning: error.message }));
  const inventory = await Inventory.of(study, await storedFiles(study));
  const { fields, line } = progressOf(study, inventory);
  const latest = cutOf(study, queue.jobs);
  const count = latest?.count ?? inventory.shardCount;
  const own = queue.jobs.filter((job) => job.cut === latest?.cut);
  const shards = count ? statesOf(inventory, count, own) : null;
  const merge = queue.jobs.filter(({ shard }) => shard === null).sort((a, b) => b.id - a.id)[0];
  const active = queue.jobs.filter(isActive);
  const reasons = [
    ...new Set(
      active.filter(({ shard, state }) => shard !== null && state === "PENDING").map(({ reason }) => reason),
    ),
  ];
  const missing = inventory.missingLines();
  const next = fields.finished
    ? "Every trial is stored. `shadowfield merge` makes the table."
    : active.length > 0
      ? `Slurm has jobs ${[...new Set(active.map(({ id }) => id))].join(" ")}${reasons.length > 0 ? `, waiting for: ${reasons.join(", ")}` : ""}.`
      : "The same sweep command runs only what is missing.";
  const rows = Object.entries(shards ?? {}).map(([state, indices]) => [
    state,
    `${indices.length} of ${count}`,
    runsText(indices),
  ]);
  const lines = [
    `${study.name}: ${sizeText(study)}; ${grouped(fields.scenariosFinished)} finished`,
    line,
    ...(shards ? ["Shards:", ...columnsText(rows).split("\n")] : missing.slice(0, SHOWN_MISSING)),
    ...(!shards && missing.length > SHOWN_MISSING ? [`… and ${missing.length - SHOWN_MISSING} more.`] : []),
    ...(merge ? [`Merge: job ${merge.id}, ${merge.state.toLowerCase()}.`] : []),
    next,
  ];
  const json = {
    ...fields,
    missing: inventory
      .missing()
      .map(({ of, first, end }) => ({ id: of.id, label: of.label, first, count: end - first })),
    shards,
    merge: merge ? { job: merge.id, state: merge.state.toLowerCase() } : null,
  };
  tell(flags, json, lines, [
    ...study.warnings,
    ...inventory.refused,
    ...inventory.foreignWarnings,
    ...(queue.warning ? [queue.warning] : []),
  ]);
}
