import type { Command } from "commander";
import { type OutputFlags, withOutput } from "../kit/flags.js";
import type { TableFlags } from "../kit/table-flags.js";

/** The flags of every `locate` command. */
export interface LocateFlags extends TableFlags, OutputFlags {
  readonly truth?: string;
}

export const withFixOutput = (command: Command, examples: string) =>
  withOutput(
    command
      .optionsGroup("Output:")
      .option(
        "--truth <table>",
        "true positions, matched by id or else by row: adds the errors and their statistics",
      ),
    "save the positions and their ellipses (.csv, .json or .geojson)",
    "draw the estimates, and with --truth the distribution of their errors",
    examples,
  );
