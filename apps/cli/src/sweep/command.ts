// Only the flags. The command's code loads when it runs, which keeps --help quick.
import type { StudyShare } from "@shadowfield/studies";
import { Command, InvalidArgumentError, Option } from "commander";
import { parseNumber } from "../kit/flags.js";
import { STUDY, withResults, withStudy } from "../kit/study-flags.js";
import type { SweepFlags } from "./flags.js";

const MAX_SHARDS = 100_000;

function parseShare(text: string): StudyShare {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return { index, count };
  throw new InvalidArgumentError(`Give i/n, such as 3/7, with i from 1 to n and n up to ${MAX_SHARDS}.`);
}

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
    (await import("./run.js")).runSweep(path, flags),
  );
}
