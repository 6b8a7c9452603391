// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import { parseNumber, parseNumbers, withOutput } from "../kit/flags.js";
import { READINGS, withReadings } from "../kit/survey-flags.js";
import type { FitFlags } from "./flags.js";

export function fitCommand(): Command {
  const command = new Command("fit")
    .summary("a channel model from measurements")
    .description(
      "Fits the path loss and the correlation of the shadowing together, and writes a model file that the other commands take.",
    )
    .argument("<readings>", READINGS);
  withReadings(command, true)
    .optionsGroup("Path loss:")
    .addOption(
      new Option("--exponent <n>", "hold the exponent at this")
        .argParser(parseNumber)
        .conflicts(["slopes", "breaks"]),
    )
    .addOption(
      new Option("--slopes <n>", "search for the breaks between this many")
        .choices(["1", "2", "3", "4", "auto"])
        .conflicts("breaks"),
    )
    .option("--breaks <m,…>", "where the slope changes", parseNumbers)
    .option(
      "--frequency <MHz>",
      "fit the close-in model: free space up to the reference distance",
      parseNumber,
    )
    .option("--reference-distance <m>", "(default: 1)", parseNumber)
    .option(
      "--min-distance <m>",
      "the loss is constant below this (default: 1, or less for a nearer survey)",
      parseNumber,
    )
    .option(
      "--sensitivity <dBm>",
      "correct for packets lost at or below this; rows with no reading count as lost",
      parseNumber,
    )
    .optionsGroup("Shadowing:")
    .option(
      "--correlation <kind>",
      "exponential, gaussian, disc-overlap, matern, powered-exponential, double-exponential, or none (default: the likeliest)",
    )
    .addOption(new Option("--likelihood <kind>", "(default: reml)").choices(["reml", "ml"]))
    .option("--robust", "set aside readings that their neighbours contradict")
    .option("--no-validate", "skip the test on held-out blocks");
  const examples = `
  printf 'distance_m,rssi\\n1,-40\\n3,-52\\n10,-66\\n30,-77\\n' | shadowfield fit -
  shadowfield fit drive.csv --transmitter 48.137,11.575 --out model.json --report fit.html`;
  return withOutput(
    command,
    "save the model (.json), or each reading's residual (.csv)",
    "draw the fit",
    examples,
  )
    .option("--report <file.html>", "write one page with the fit, variogram, residuals, map and audit")
    .action(async (path: string, flags: FitFlags) => (await import("./run.js")).runFit(path, flags));
}
