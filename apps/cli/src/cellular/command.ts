// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import { withChannel } from "../kit/channel-flags.js";
import { parseNumber, parseNumbers, parsePoint, seedOption, withOutput } from "../kit/flags.js";
import type { CellularFlags } from "./flags.js";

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
  ).action(async (flags: CellularFlags) => (await import("./run.js")).runCellular(flags));
}
