// The flags of every command that reads a table.
import { type Command, InvalidArgumentError, Option } from "commander";
import { type Assignment, parseAssignment, parseList } from "./flags.js";

export interface TableFlags {
  readonly column?: readonly Assignment[];
  readonly decimal?: "point" | "comma";
  readonly sheet?: string;
  readonly missing?: readonly string[];
  readonly where?: readonly Assignment[];
  readonly crs?: number;
}

/** Which columns of a wide table hold levels. */
export interface LevelFlags {
  readonly levels?: readonly string[];
  readonly ignore?: readonly string[];
}

function parseEpsg(text: string): number {
  const code = Number(/^(?:epsg:)?(\d{4,5})$/i.exec(text.trim())?.[1]);
  // Codes from 4000 to 4999 are mostly in degrees.
  if (code >= 2000 && code < 32767 && Math.floor(code / 1000) !== 4) return code;
  throw new InvalidArgumentError("Give the EPSG code of a projection in metres, such as EPSG:32633.");
}

export const PLACES = "x, y, z, lat, lon";

/** @param columns - Those that `--column` can choose. */
export const withTable = (command: Command, columns: string) =>
  command
    .optionsGroup("Tables:")
    .option(
      "--column <name=header>",
      `which header, or column number, is ${columns}; repeatable`,
      parseAssignment,
    )
    .addOption(
      new Option("--decimal <mark>", "the decimal mark, if a file's numbers leave it open").choices([
        "point",
        "comma",
      ]),
    )
    .option("--sheet <name>", "of a workbook (default: the first that holds what is needed)")
    .option(
      "--missing <value,…>",
      "what the file writes for no value, beside a blank or NA; repeatable",
      parseList,
    )
    .option("--where <header=value,…>", "take only these rows; repeatable", parseAssignment)
    .option(
      "--crs <EPSG:code>",
      "the projection of any x and y, or the UTM zone for lat and lon (default: their own zone)",
      parseEpsg,
    );

export const withLevelChoice = (command: Command) =>
  command
    .option(
      "--levels <header,…>",
      "the columns that hold levels, with * for any text (default: all that look it)",
      parseList,
    )
    .option("--ignore <header,…>", "columns or transmitters to leave out, with * for any text", parseList);
