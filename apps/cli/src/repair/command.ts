// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import { parseNumber } from "../kit/flags.js";
import { withSubject } from "../kit/subject-flags.js";
import type { RepairFlags } from "./flags.js";

const REPAIR_EXAMPLES = `
Examples:
  shadowfield repair winner-c2-nlos --winner-plus
  shadowfield repair angle-piecewise --out model.json
  shadowfield repair matrix.csv --out repaired.csv --min-eigenvalue 1e-6
  shadowfield repair angle-ratio-stepwise --positions sites.csv --out matrix.npy`;

export function repairCommand(): Command {
  return withSubject(new Command("repair"))
    .summary("find the nearest valid matrix, or a feasible model of similar shape")
    .description(
      "Moves a matrix to a valid correlation matrix, and says how far. For a model it finds a feasible one of similar shape or, with --positions, repairs its matrix on those points.",
    )
    .optionsGroup("Repair of a matrix:")
    .addOption(
      new Option(
        "--method <name>",
        "nearest (the default) moves it least; clip is faster; shrink keeps signs and ratios",
      ).choices(["nearest", "clip", "shrink"]),
    )
    .option(
      "--min-eigenvalue <x>",
      "the least eigenvalue wanted; above 0, any Cholesky routine takes the result",
      parseNumber,
    )
    .option("--covariance", "keep the diagonal as variances, instead of making it 1")
    .optionsGroup("Output:")
    .option("--json", "print one JSON object instead of the report")
    .option("--out <file>", "save the matrix (.csv, .npy or .json), or the model file (.json)")
    .option("--plot <file>", "draw it before and after (.svg or .png)")
    .addHelpText("after", REPAIR_EXAMPLES)
    .action(async (subject: string | undefined, flags: RepairFlags) =>
      (await import("./run.js")).runRepair(subject, flags),
    );
}
