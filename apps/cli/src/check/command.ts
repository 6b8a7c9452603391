// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import { parseNumber } from "../kit/flags.js";
import { withSubject } from "../kit/subject-flags.js";
import type { CheckFlags } from "./flags.js";

const CHECK_EXAMPLES = `
A module exports a function as its default, and is run with your permissions:
  export default ({ distanceM, angleDeg, ratioDb }) => Math.max(0, 1 - distanceM / 50);

Examples:
  shadowfield check angle-stepwise --plot witness.png
  shadowfield check powered-exponential --set nu=2.5
  shadowfield check disc-overlap --dimensions 3
  shadowfield check winner-c2-nlos --winner-plus
  shadowfield check my-model.mjs --positions sites.csv --json`;

export function checkCommand(): Command {
  return withSubject(new Command("check"))
    .summary("tell whether a correlation model or matrix is sound, and why not")
    .description(
      "Tells whether shadowing can have a correlation model or matrix. The verdict is proved, disproved (with a layout that fails) or no-violation-found, and the exit code is 0 for all three.",
    )
    .optionsGroup("Check:")
    .option("--max-points <n>", "the largest layout that a search tries (default: 1000)", parseNumber)
    .addOption(
      new Option("--gamma-shape <m>", "check for a gamma-distributed gain of this shape")
        .argParser(parseNumber)
        .conflicts("truncate"),
    )
    .option("--truncate <sigmas>", "check for a lognormal gain that is cut at this many sigmas", parseNumber)
    .option("--strict", "exit with code 1 if the verdict is disproved")
    .optionsGroup("Output:")
    .option("--json", "print one JSON object instead of the report")
    .option("--out <file>", "save the result (.json) or the witness (.csv)")
    .option("--plot <file>", "draw the shape, the witness and its eigenvalues (.svg or .png)")
    .addHelpText("after", CHECK_EXAMPLES)
    .action(async (subject: string | undefined, flags: CheckFlags) =>
      (await import("./run.js")).runCheck(subject, flags),
    );
}
