// The flags that check and repair share.
import { type Command, Option } from "commander";
import { type Assignment, type OutputFlags, parseAssignment, parsePoint } from "./flags.js";
import { type TableFlags, withTable } from "./table-flags.js";

/** The flags that say what is checked or repaired. */
export interface SubjectFlags extends TableFlags, OutputFlags {
  readonly model?: string;
  readonly set?: readonly Assignment[];
  readonly positions?: string;
  readonly receiver?: number[];
  readonly dimensions?: string;
  readonly winnerPlus?: boolean;
  readonly seed?: string;
}

const SUBJECT =
  'a kind from `shadowfield models`; a model as JSON; a model or scenario file; a JavaScript module; a matrix (text, .npy or JSON); a preset, for its cross-correlations; or "-" for standard input';

export const withSubject = (command: Command) =>
  withTable(
    command
      .argument("[model|matrix]", SUBJECT)
      .optionsGroup("Input:")
      .option("--model <model.json>", "a model file, in place of the argument")
      .option("--set <name=value>", "a parameter of the model, such as nu=2.5; repeatable", parseAssignment)
      .addOption(
        new Option(
          "--dimensions <n>",
          "a line, a plane or space (default: 2, or 3 for positions with heights)",
        ).choices(["1", "2", "3"]),
      )
      .option("--positions <table>", "your own points, with x_m and y_m, or lat and lon, and if wanted z_m")
      .option(
        "--receiver <X,Y>",
        "where the paths' shared end is in that table's coordinates (default: 0,0)",
        parsePoint,
      )
      .option("--winner-plus", "add the two zenith spreads of WINNER+ to a WINNER preset")
      .option("--seed <seed>", "for the random layouts of a search (default: 1)"),
    "x, y, z, lat or lon",
  );
