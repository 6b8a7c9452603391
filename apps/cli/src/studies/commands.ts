// Only the flags. The commands' code loads when they run, which keeps --help quick.
import { Command, InvalidArgumentError, Option } from "commander";
import { type OutputFlags, parseNumber, seedOption } from "../flags.js";

/** Shard `index` of `count`, from 1. */
export interface Share {
  readonly index: number;
  readonly count: number;
}

export interface StudyFlags extends Omit<OutputFlags, "plot"> {
  readonly dir?: string;
  readonly seed?: string;
  readonly trials?: number;
  readonly threads?: number;
  readonly plot?: string | false;
  /** Set in job scripts: the study is a copy, with copies of its files beside it. */
  readonly frozen?: boolean;
}

export interface SlurmFlags {
  readonly tasks?: number;
  readonly partition?: string;
  readonly account?: string;
  readonly time?: string;
  readonly mem?: string;
  readonly maxRunning?: number;
  readonly sbatch?: string[];
}

export interface SweepFlags extends StudyFlags, SlurmFlags {
  readonly shard?: Share;
  readonly checkpoint?: number;
  readonly status?: boolean;
  readonly slurm?: boolean;
  readonly dryRun?: boolean;
}

export interface MergeFlags extends StudyFlags {
  readonly skipForeign?: boolean;
}

export const MAX_SHARDS = 100_000;

function parseShare(text: string): Share {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return { index, count };
  throw new InvalidArgumentError(`Give i/n, such as 3/7, with i from 1 to n and n up to ${MAX_SHARDS}.`);
}

const withStudy = (command: Command) =>
  command
    .argument("<study.json>", 'the study, or "-" for standard input')
    .optionsGroup("Study:")
    .option("--dir <folder>", "where shards and results are kept (default: study.sweep beside study.json)")
    .option("--trials <K>", "trials of each scenario (default: the study's)", parseNumber)
    .addOption(seedOption("the study's, or 0"))
    .option(
      "--threads <T>",
      "the result does not depend on it (default: one per core; 1 a task on Slurm)",
      parseNumber,
    )
    .addOption(new Option("--frozen").hideHelp());

const withResults = (command: Command, examples: string) =>
  command
    .optionsGroup("Output:")
    .option("--json", "print one JSON object instead of the summary")
    .option("--out <file>", "the table (.csv) or the whole result (.json) (default: table.csv in the folder)")
    .option("--plot <file>", "the plot (.svg or .png) (default: plot.svg in the folder)")
    .option("--no-plot", "draw none")
    .addHelpText("after", examples);

const STUDY = `{"formatVersion": 1, "kind": "interference", "preset": "annulus", "trials": 1e4, "vary": {"interferers": [10, 100, 1000]}}`;

export function sweepCommand(): Command {
  const command = new Command("sweep")
    .summary("run a study of many scenarios, on threads, in shards or on Slurm")
    .description(
      "Varies the fields of a scenario, runs the trials of every combination, and writes one table and a plot. Run it again to resume.",
    );
  withStudy(command)
    .optionsGroup("Running:")
    .addOption(
      new Option("--shard <i/n>", "run only the i-th of n equal shares of the work, for `merge`")
        .argParser(parseShare)
        .conflicts(["slurm", "status", "out"]),
    )
    .option("--checkpoint <seconds>", "how often the work so far is stored (default: 30)", parseNumber)
    .addOption(
      new Option("--status", "show what is finished, queued and missing, and run nothing").conflicts([
        "dryRun",
        "out",
      ]),
    )
    .option("--dry-run", "check the study and show what would run or be submitted")
    .optionsGroup("Slurm:")
    .option("--slurm", "submit what is missing as a job array, with a merge that waits for it")
    .option("--tasks <n>", "shards to cut the study into (default: by its cost, up to 500)", parseNumber)
    .option("--partition <name>", "passed to sbatch")
    .option("--account <name>", "passed to sbatch")
    .option("--time <limit>", "for each task, such as 2:00:00; a task that runs out keeps its work")
    .option("--mem <size>", "for each task, such as 2G")
    .option("--max-running <n>", "the most tasks that run at once", parseNumber)
    .option(
      "--sbatch <option>",
      "any other, as in --sbatch=--qos=long; repeatable",
      (option, previous: string[] = []) => [...previous, option],
    );
  const examples = `
Examples:
  echo '${STUDY}' > study.json
  shadowfield sweep study.json --plot study.png
  shadowfield sweep study.json --shard 3/7
  shadowfield sweep study.json --status

On a cluster, add --slurm --partition NAME --time 2:00:00 --mem 1G.`;
  return withResults(command, examples).action(async (path: string, flags: SweepFlags) =>
    (await import("./sweep.js")).runSweep(path, flags),
  );
}

export function mergeCommand(): Command {
  const command = new Command("merge")
    .summary("put the shards of a study together")
    .description("Checks the shards that `sweep --shard` stored, and writes the study's table and plot.");
  withStudy(command)
    .argument("[shards...]", "shard files, or folders of them (default: those in the study's folder)")
    .option("--skip-foreign", "pass over shards of other scenarios, seeds or numbers of trials");
  const examples = `
Examples:
  echo '${STUDY}' > study.json
  shadowfield sweep study.json --shard 1/2
  shadowfield sweep study.json --shard 2/2
  shadowfield merge study.json --out table.csv`;
  return withResults(command, examples).action(async (path: string, shards: string[], flags: MergeFlags) =>
    (await import("./merge.js")).runMerge(path, shards, flags),
  );
}
