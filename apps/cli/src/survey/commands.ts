// Only the flags. A command's code loads when it runs, which keeps --help quick.
import { Command, InvalidArgumentError, Option } from "commander";
import { type ChannelFlags, withChannel } from "../channel-flags.js";
import {
  type Assignment,
  type OutputFlags,
  parseAssignment,
  parseNumber,
  parseNumbers,
  parseSize,
  withOutput,
  withTable,
} from "../flags.js";
import type { PlaceFlags } from "../places.js";

export interface ReadingFlags extends PlaceFlags, OutputFlags {
  readonly where?: readonly Assignment[];
  readonly join?: string;
  readonly wide?: boolean;
  readonly matrix?: boolean;
  readonly transmitter?: number[];
  readonly transmitters?: string;
  readonly nodes?: string;
  readonly power?: number;
  readonly sensitivity?: number;
  readonly frequency?: number;
}

export interface AuditFlags extends ReadingFlags {
  readonly averaging?: "db" | "power";
  readonly band?: number;
  readonly response?: string;
}

export interface FitFlags extends ReadingFlags {
  readonly exponent?: number;
  readonly slopes?: string;
  readonly breaks?: number[];
  readonly referenceDistance?: number;
  readonly minDistance?: number;
  readonly correlation?: string;
  readonly likelihood?: "reml" | "ml";
  readonly robust?: boolean;
  readonly validate: boolean;
  readonly report?: string;
}

export interface PredictFlags extends ReadingFlags, ChannelFlags {
  readonly at?: string;
  readonly size?: number[];
  readonly step?: number;
  readonly for?: string;
  readonly threshold?: number;
  readonly robust?: boolean;
}

function parsePosition(text: string): number[] {
  const position = parseNumbers(text);
  if (position.length === 2 || position.length === 3) return position;
  throw new InvalidArgumentError("Give X,Y or LAT,LON, and if wanted a height.");
}

const READINGS = 'a table with rss_dbm, and x_m and y_m, lat and lon, or distance_m; or "-"';

function withReadings(command: Command, takesLinks: boolean): Command {
  withTable(
    command,
    "distance, rss, loss, a, b, transmitter, time, channel, bearing, condition, samples or network",
  )
    .option(
      "--missing <value,…>",
      "what the file writes for no value, beside a blank or NA; repeatable",
      (text: string, previous: string[] = []) => [...previous, ...text.split(",")],
    )
    .option("--where <header=value,…>", "take only these rows; repeatable", parseAssignment)
    .option(
      "--join <table>",
      "take positions and other columns from this table, matched on the readings' first column",
    )
    .option("--wide", "every other column of numbers holds one transmitter's readings");
  if (takesLinks)
    command.option("--matrix", "the file is a matrix of readings between nodes: rows send, columns receive");
  command
    .optionsGroup("Transmitter:")
    .addOption(
      new Option("--transmitter <X,Y[,Z]>", "the fixed end of the paths; LAT,LON if the table has those")
        .argParser(parsePosition)
        .conflicts("transmitters"),
    )
    .option(
      "--transmitters <table>",
      "or several, with id and position; the readings name them in a column, or in their headers",
    );
  if (takesLinks)
    command.option("--nodes <table>", "or, for readings between nodes a and b, their id and position");
  return command.option(
    "--power <dBm>",
    "the transmit level, antenna gains included (default: 0)",
    parseNumber,
  );
}

export function auditCommand(): Command {
  const command = new Command("audit")
    .summary("what is wrong with a set of signal strength readings")
    .description("Thirteen checks on a survey, each with its remedy. Levels alone are enough to start with.")
    .argument("<readings>", READINGS);
  withReadings(command, true)
    .optionsGroup("Equipment:")
    .option("--sensitivity <dBm>", "the level below which packets are lost", parseNumber)
    .option("--frequency <MHz>", "for the Fresnel zone", parseNumber)
    .addOption(new Option("--averaging <how>", "how each reading was averaged").choices(["db", "power"]))
    .option("--band <width>", "the band's width, in the units of the channel column", parseNumber)
    .option("--response <table>", "the receiver's curve, with true_dbm and reading_dbm");
  const examples = `
  printf 'distance_m,rssi\\n1,-40\\n3,-52\\n10,0\\n30,-77\\n' | shadowfield audit -
  shadowfield audit drive.csv --transmitter 48.137,11.575 --missing=-200`;
  return withOutput(command, "save the findings (.json or .csv)", "draw the readings", examples).action(
    async (path: string, flags: AuditFlags) => (await import("./audit.js")).runAudit(path, flags),
  );
}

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
    .action(async (path: string, flags: FitFlags) => (await import("./fit.js")).runFit(path, flags));
}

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
  ).action(async (path: string, flags: PredictFlags) =>
    (await import("./predict.js")).runPredict(path, flags),
  );
}
