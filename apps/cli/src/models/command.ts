// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command } from "commander";
import type { ModelsFlags } from "./flags.js";

export function modelsCommand(): Command {
  return new Command("models")
    .summary("list the correlation models, or describe one")
    .description("The catalogue of correlation models, each with its verdict at typical parameters.")
    .argument("[kind]", "a model or preset to describe in full")
    .option("--presets", "list the 3GPP and WINNER presets instead")
    .option("--json", "print one JSON object instead of the table")
    .option("--out <file>", "save the list (.json or .csv)")
    .option("--plot <file>", "draw the shape of the model, or of all of them (.svg or .png)")
    .addHelpText(
      "after",
      "\nExamples:\n  shadowfield models\n  shadowfield models matern --plot matern.png\n  shadowfield models --presets",
    )
    .action(async (kind: string | undefined, flags: ModelsFlags) =>
      (await import("./run.js")).runModels(kind, flags),
    );
}
