// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command } from "commander";
import { frequencyOption, parseNumber, parseNumbers, withOutput } from "../kit/flags.js";
import { withTable } from "../kit/table-flags.js";
import type { RangeFlags } from "./flags.js";

export function rangeCommand(): Command {
  const command = new Command("range")
    .summary("the distance that a reading implies, with its interval")
    .description(
      "Three estimates of the distance behind each reading: the likeliest, the unbiased one, and that of least error.",
    )
    .argument("[readings]", 'a table with rss_dbm, or "-"')
    .option("--rss <dBm,…>", "readings, instead of a table", parseNumbers);
  withTable(command, "rss")
    .optionsGroup("Channel:")
    .option("--model <model.json>", "take these from a model file; flags override it")
    .option("--exponent <n>", "path loss exponent", parseNumber)
    .option("--reference-loss <dB>", "path loss at 1 m", parseNumber)
    .addOption(frequencyOption())
    .option("--power <dBm>", "the transmit level (default: the model's, or 0)", parseNumber)
    .option("--sigma <dB>", "the whole spread of the shadowing", parseNumber)
    .option("--confidence <p>", "of the interval (default: 0.95)", parseNumber);
  return withOutput(
    command,
    "save the ranges (.csv or .json)",
    "draw distance against level",
    "\n  shadowfield range --rss=-60,-75 --exponent 2.5 --frequency 2400 --sigma 4",
  ).action(async (path: string | undefined, flags: RangeFlags) =>
    (await import("./run.js")).runRange(path, flags),
  );
}
