// Only the flags. A command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import { type ChannelFlags, withChannel } from "../channel-flags.js";
import {
  columnOption,
  decimalOption,
  type OutputFlags,
  parseNumber,
  parseNumbers,
  parsePoint,
  seedOption,
  sheetOption,
  withOutput,
} from "../flags.js";
import type { TableFlags } from "../positions.js";

export interface SumFlags extends TableFlags, OutputFlags {
  readonly mu?: number[];
  readonly sigma?: number[];
  readonly count?: number;
  readonly model?: string;
  readonly rho?: number;
  readonly correlation?: string;
  readonly quantiles?: number[];
  readonly threshold?: number[];
  readonly signal?: number[];
  readonly sir?: number[];
  readonly method: string;
  readonly compare?: boolean;
  readonly samples?: number;
  readonly seed?: string;
}

export interface CellularFlags extends ChannelFlags, OutputFlags {
  readonly link?: "downlink" | "uplink";
  readonly rings?: number;
  readonly reuse?: number;
  readonly cellRadius?: number;
  readonly user?: [number, number];
  readonly association?: "nearest" | "best";
  readonly activity?: number;
  readonly exponent?: number;
  readonly kFactor?: number;
  readonly powerControl?: boolean;
  readonly controlError?: number;
  readonly quantiles?: number[];
  readonly sir?: number[];
  readonly trials?: number;
}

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
    .option("--correlation <matrix>", "or a matrix of them")
    .addOption(columnOption("mu or sigma"))
    .addOption(decimalOption())
    .addOption(sheetOption())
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
    (await import("./sum.js")).runSum(path, flags),
  );
}

export function cellularCommand(): Command {
  const command = new Command("cellular")
    .summary("interference and outage in a grid of hexagonal cells")
    .description(
      "Interference, SIR and outage on one channel of a hexagonal grid: simulated, and by two closed forms.",
    )
    .optionsGroup("Network:")
    .addOption(new Option("--link <direction>", "(default: downlink)").choices(["downlink", "uplink"]))
    .option("--rings <n>", "rings of cells around the one studied (default: 3)", parseNumber)
    .option("--reuse <n>", "cells in a cluster: 1, 3, 4, 7, … (default: 1)", parseNumber)
    .option("--cell-radius <m>", "from a site to a corner of its cell (default: 500)", parseNumber)
    .option(
      "--user <X,Y>",
      "fix the user there, in metres from its site (default: anywhere in the cell)",
      parsePoint,
    )
    .addOption(
      new Option("--association <rule>", "which site serves a user (default: nearest)").choices([
        "nearest",
        "best",
      ]),
    )
    .option("--activity <p>", "probability that a cell uses the channel (default: 1)", parseNumber)
    .option("--exponent <n>", "path loss exponent", parseNumber)
    .option(
      "--k-factor <K>",
      "Rician fading with this ratio, not in dB; 0 is Rayleigh (default: no fading)",
      parseNumber,
    )
    .option("--power-control", "each link makes up for its own path loss and shadowing")
    .option("--control-error <dB>", "spread of its error (default: 1)", parseNumber);
  withChannel(command, "any model from `shadowfield models`, or its JSON (default: none)")
    .optionsGroup("Questions:")
    .option("--quantiles <p,…>", "probabilities (default: 0.01,0.1,0.5,0.9,0.99)", parseNumbers)
    .option("--sir <dB,…>", "the least ratios of signal to interference that work (default: 0)", parseNumbers)
    .option("--trials <K>", "number of trials (default: what takes a few seconds)", parseNumber)
    .addOption(seedOption());
  const examples = `
  shadowfield cellular --exponent 4 --sigma 12 --k-factor 0 --plot cellular.png
  shadowfield cellular --exponent 3.5 --sigma 8 --reuse 3 --association best --correlation angle-ratio-triangular --sir 0,10`;
  return withOutput(
    command,
    "save the result (.json) or the quantiles (.csv)",
    "draw the interference and the SIR",
    examples,
  ).action(async (flags: CellularFlags) => (await import("./cellular.js")).runCellular(flags));
}
