// The flags that sweep and merge share.
import { type Command, Option } from "commander";
import { type OutputFlags, parseNumber, seedOption } from "./flags.js";

export interface StudyFlags extends Omit<OutputFlags, "plot"> {
  readonly dir?: string;
  readonly seed?: string;
  readonly trials?: number;
  readonly threads?: number;
  readonly plot?: string | false;
  /** Set in job scripts: the study is a copy, with copies of its files beside it. */
  readonly frozen?: boolean;
}

export const withStudy = (command: Command) =>
  command
    .argument("<study.json>", 'the study, or "-" for standard input')
    .optionsGroup("Study:")
    .option("--dir <folder>", "where shards and results are kept (default: study.sweep beside study.json)")
    .option("--trials <K>", "trials of each scenario (default: the study's)", parseNumber)
    .addOption(seedOption("the study's, or 0"))
    .option(
      "--threads <T>",
      "the result does not depend on it (default: one per core; 1 a task on Slurm)",
      parseNumber,
    )
    .addOption(new Option("--frozen").hideHelp());

export const withResults = (command: Command, examples: string) =>
  command
    .optionsGroup("Output:")
    .option("--json", "print one JSON object instead of the summary")
    .option("--out <file>", "the table (.csv) or the whole result (.json) (default: table.csv in the folder)")
    .option("--plot <file>", "the plot (.svg or .png) (default: plot.svg in the folder)")
    .option("--no-plot", "draw none")
    .addHelpText("after", examples);

export const STUDY = `{"formatVersion": 1, "kind": "interference", "preset": "annulus", "trials": 1e4, "vary": {"interferers": [10, 100, 1000]}}`;
