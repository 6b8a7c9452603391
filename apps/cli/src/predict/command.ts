// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import { withChannel } from "../kit/channel-flags.js";
import { parseNumber, parseSize, withOutput } from "../kit/flags.js";
import { READINGS, withReadings } from "../kit/survey-flags.js";
import type { PredictFlags } from "./flags.js";

export function predictCommand(): Command {
  const command = new Command("predict")
    .summary("a radio map from measurements, with its uncertainty")
    .description(
      "The level, and the spread of a new reading, at your points or on a grid over the survey. Without a model it fits one.",
    )
    .argument("<readings>", READINGS)
    .optionsGroup("Where:")
    .addOption(
      new Option(
        "--at <table|X,Y>",
        "these places, instead of a grid; LAT,LON if the readings have those",
      ).conflicts(["size", "step"]),
    )
    .option("--size <NXxNY>", "cells of the grid (default: 200 along its longer side)", parseSize)
    .option("--step <m>", "their spacing (default: what covers the survey)", parseNumber)
    .option("--for <id>", "which of several transmitters (default: the one that each row of --at names)")
    .option("--threshold <dBm>", "also give the probability that a reading exceeds this", parseNumber)
    .option("--robust", "set aside readings that their neighbours contradict (default: if the fit did)");
  withChannel(withReadings(command, false), "a model of distance from `shadowfield models`, or its JSON");
  const examples = `
  shadowfield predict drive.csv --model model.json --at points.csv
  shadowfield predict drive.csv --model model.json --threshold -95 --out map.tif --plot map.png`;
  return withOutput(
    command,
    "save the result (.csv or .json), or a grid's layers (.tif or .npy)",
    "draw the level and its spread",
    examples,
  ).action(async (path: string, flags: PredictFlags) => (await import("./run.js")).runPredict(path, flags));
}
