// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command } from "commander";
import { STUDY, withResults, withStudy } from "../kit/study-flags.js";
import type { MergeFlags } from "./flags.js";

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
    (await import("./run.js")).runMerge(path, shards, flags),
  );
}
