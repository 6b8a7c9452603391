// Only the flags. A command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import {
  type Assignment,
  columnOption,
  decimalOption,
  parseAssignment,
  parseNumber,
  parsePoint,
  sheetOption,
} from "../flags.js";
import type { TableFlags } from "../positions.js";

interface OutputFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly plot?: string;
}

export interface ModelsFlags extends OutputFlags {
  readonly presets?: boolean;
}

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

export interface CheckFlags extends SubjectFlags {
  readonly maxPoints?: number;
  readonly gammaShape?: number;
  readonly truncate?: number;
  readonly strict?: boolean;
}

export interface RepairFlags extends SubjectFlags {
  readonly method?: "nearest" | "clip" | "shrink";
  readonly minEigenvalue?: number;
  readonly covariance?: boolean;
}

const SUBJECT =
  'a kind from `shadowfield models`; a model as JSON; a model or scenario file; a JavaScript module; a matrix (text, .npy or JSON); a preset, for its cross-correlations; or "-" for standard input';

const withSubject = (command: Command) =>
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
    .option("--positions <table>", "your own points, with the columns x_m, y_m and, if wanted, z_m")
    .option(
      "--receiver <X,Y>",
      "where the paths' shared end is in that table's coordinates (default: 0,0)",
      parsePoint,
    )
    .addOption(columnOption("x, y or z"))
    .addOption(decimalOption())
    .addOption(sheetOption())
    .option("--winner-plus", "add the two zenith spreads of WINNER+ to a WINNER preset")
    .option("--seed <seed>", "for the random layouts of a search (default: 1)");

export function modelsCommand(): Command {
  return new Command("models")
    .summary("list the correlation models, or describe one")
    .description("The catalogue of correlation models, each with its verdict at typical parameters.")
    .argument("[kind]", "a model or preset to describe in full")
    .option("--presets", "list the 3GPP and WINNER presets instead")
    .option("--json", "print one JSON object instead of the table")
    .option("--out <file>", "save the list (.json or .csv)")
    .option("--plot <file>", "draw the shape of the model, or of all of them (.svg or .png)")
    .addHelpText(
      "after",
      "\nExamples:\n  shadowfield models\n  shadowfield models matern --plot matern.png\n  shadowfield models --presets",
    )
    .action(async (kind: string | undefined, flags: ModelsFlags) =>
      (await import("./models.js")).runModels(kind, flags),
    );
}

const CHECK_EXAMPLES = `
A module exports a function as its default, and is run with your permissions:
  export default ({ distanceM, angleDeg, ratioDb }) => Math.max(0, 1 - distanceM / 50);

Examples:
  shadowfield check angle-stepwise --plot witness.png
  shadowfield check powered-exponential --set nu=2.5
  shadowfield check disc-overlap --dimensions 3
  shadowfield check winner-c2-nlos --winner-plus
  shadowfield check my-model.mjs --positions sites.csv --json`;

export function checkCommand(): Command {
  return withSubject(new Command("check"))
    .summary("tell whether a correlation model or matrix is sound, and why not")
    .description(
      "Tells whether shadowing can have a correlation model or matrix. The verdict is proved, disproved (with a layout that fails) or no-violation-found, and the exit code is 0 for all three.",
    )
    .optionsGroup("Check:")
    .option("--max-points <n>", "the largest layout that a search tries (default: 1000)", parseNumber)
    .addOption(
      new Option("--gamma-shape <m>", "check for a gamma-distributed gain of this shape")
        .argParser(parseNumber)
        .conflicts("truncate"),
    )
    .option("--truncate <sigmas>", "check for a lognormal gain that is cut at this many sigmas", parseNumber)
    .option("--strict", "exit with code 1 if the verdict is disproved")
    .optionsGroup("Output:")
    .option("--json", "print one JSON object instead of the report")
    .option("--out <file>", "save the result (.json) or the witness (.csv)")
    .option("--plot <file>", "draw the shape, the witness and its eigenvalues (.svg or .png)")
    .addHelpText("after", CHECK_EXAMPLES)
    .action(async (subject: string | undefined, flags: CheckFlags) =>
      (await import("./check.js")).runCheck(subject, flags),
    );
}

const REPAIR_EXAMPLES = `
Examples:
  shadowfield repair winner-c2-nlos --winner-plus
  shadowfield repair angle-piecewise --out model.json
  shadowfield repair matrix.csv --out repaired.csv --min-eigenvalue 1e-6
  shadowfield repair angle-ratio-stepwise --positions sites.csv --out matrix.npy`;

export function repairCommand(): Command {
  return withSubject(new Command("repair"))
    .summary("find the nearest valid matrix, or a feasible model of similar shape")
    .description(
      "Moves a matrix to a valid correlation matrix, and says how far. For a model it finds a feasible one of similar shape or, with --positions, repairs its matrix on those points.",
    )
    .optionsGroup("Repair of a matrix:")
    .addOption(
      new Option(
        "--method <name>",
        "nearest (the default) moves it least; clip is faster; shrink keeps signs and ratios",
      ).choices(["nearest", "clip", "shrink"]),
    )
    .option(
      "--min-eigenvalue <x>",
      "the least eigenvalue wanted; above 0, any Cholesky routine takes the result",
      parseNumber,
    )
    .option("--covariance", "keep the diagonal as variances, instead of making it 1")
    .optionsGroup("Output:")
    .option("--json", "print one JSON object instead of the report")
    .option("--out <file>", "save the matrix (.csv, .npy or .json), or the model file (.json)")
    .option("--plot <file>", "draw it before and after (.svg or .png)")
    .addHelpText("after", REPAIR_EXAMPLES)
    .action(async (subject: string | undefined, flags: RepairFlags) =>
      (await import("./repair.js")).runRepair(subject, flags),
    );
}
