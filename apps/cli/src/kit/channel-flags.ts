import { type Command, Option } from "commander";
import { type Assignment, parseAssignment, parseNumber } from "./flags.js";

export interface ChannelFlags {
  readonly model?: string;
  readonly preset?: string;
  readonly sigma?: number;
  readonly decorrelation?: number;
  readonly halfDistance?: number;
  readonly nugget?: number;
  readonly correlation?: string;
  readonly set?: readonly Assignment[];
  readonly repair?: "neighbour";
  readonly seed?: string;
}

export const halfDistanceOption = () =>
  new Option("--half-distance <m>", "distance at which it is 1/2, instead")
    .argParser(parseNumber)
    .conflicts("decorrelation");

export const withChannel = (command: Command, correlation: string) =>
  command
    .optionsGroup("Shadowing:")
    .option("--sigma <dB>", "spread of the correlated shadowing", parseNumber)
    .option("--decorrelation <m>", "distance at which correlation is 1/e", parseNumber)
    .addOption(halfDistanceOption())
    .option("--nugget <dB>", "spread of the independent shadowing", parseNumber)
    .option("--correlation <kind>", correlation)
    .option("--set <name=value>", "a parameter of that model, such as nu=1.5; repeatable", parseAssignment)
    .option("--model <model.json>", "take these from a model file; flags override it")
    .option("--preset <name>", "or from a scenario of `shadowfield models --presets`")
    .addOption(
      new Option("--repair <how>", "replace an infeasible model by a feasible one").choices(["neighbour"]),
    );
