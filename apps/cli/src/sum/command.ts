// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import { parseNumber, parseNumbers, parsePoint, seedOption, withOutput } from "../kit/flags.js";
import { withTable } from "../kit/table-flags.js";
import type { SumFlags } from "./flags.js";

export function sumCommand(): Command {
  const command = new Command("sum")
    .summary("the distribution of a sum of lognormal powers")
    .description(
      "The exact distribution of a sum of lognormal powers, and how far each published approximation is from it.",
    )
    .argument("[terms]", 'a table with mu_db and sigma_db, or "-"')
    .optionsGroup("Terms:")
    .option("--mu <dB,…>", "mean levels, instead of a table (default: 0)", parseNumbers)
    .option("--sigma <dB,…>", "one spread for all, or one for each; it overrides the table's", parseNumbers)
    .option("--count <N>", "this many equal terms", parseNumber)
    .option("--model <model.json>", "take the spread, nugget included, from a model file")
    .addOption(
      new Option("--rho <R>", "the correlation between any two levels (default: 0)")
        .argParser(parseNumber)
        .conflicts("correlation"),
    )
    .option("--correlation <matrix>", "or a matrix of them");
  withTable(command, "mu or sigma")
    .optionsGroup("Questions:")
    .option("--quantiles <p,…>", "probabilities (default: 0.001,0.01,0.5,0.99,0.999,0.9999)", parseNumbers)
    .option("--threshold <dB,…>", "levels at which to give the cdf, ccdf and density", parseNumbers)
    .option(
      "--signal <MU,SIGMA>",
      "a wanted signal in dB, for the outage with the sum as interference",
      parsePoint,
    )
    .option("--sir <dB,…>", "the least ratios of signal to interference that work (default: 0)", parseNumbers)
    .option("--compare", "give the error of every approximation that applies")
    .optionsGroup("Method:")
    .option(
      "--method <name>",
      "convolution, transform-inversion, plain-sampling, common-factor, truncated-sampling, head-estimator, tail-estimator, or one that --compare lists",
      "auto",
    )
    .option("--samples <n>", "for a method that samples (default: its own)", parseNumber)
    .addOption(seedOption("0"));
  const examples = `
  shadowfield sum --count 6 --sigma 12 --compare --plot compare.png
  shadowfield sum --mu 0,-3,-10 --sigma 8,6,12 --rho 0.3 --quantiles 1e-6,0.5,0.999`;
  return withOutput(
    command,
    "save the result (.json) or the quantiles (.csv)",
    "draw it on lognormal paper",
    examples,
  ).action(async (path: string | undefined, flags: SumFlags) =>
    (await import("./run.js")).runSum(path, flags),
  );
}
