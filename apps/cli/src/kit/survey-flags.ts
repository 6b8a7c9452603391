// The flags that audit, fit and predict share.
import { type Command, InvalidArgumentError, Option } from "commander";
import { type OutputFlags, parseNumber, parseNumbers } from "./flags.js";
import { type LevelFlags, PLACES, type TableFlags, withLevelChoice, withTable } from "./table-flags.js";

export interface ReadingFlags extends TableFlags, LevelFlags, OutputFlags {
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

function parsePosition(text: string): number[] {
  const position = parseNumbers(text);
  if (position.length === 2 || position.length === 3) return position;
  throw new InvalidArgumentError("Give X,Y or LAT,LON, and if wanted a height.");
}

export const READINGS = 'a table with rss_dbm, and x_m and y_m, lat and lon, or distance_m; or "-"';

export function withReadings(command: Command, takesLinks: boolean): Command {
  withTable(
    command,
    `${PLACES}, distance, rss, loss, a, b, transmitter, time, channel, bearing, condition, samples or network`,
  )
    .option(
      "--join <table>",
      "take positions and other columns from this table, matched on the readings' first column",
    )
    .option("--wide", "every other column of numbers holds one transmitter's readings");
  withLevelChoice(command);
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
