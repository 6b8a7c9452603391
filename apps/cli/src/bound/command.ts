// Only the flags. A command's code loads when it runs, which keeps --help quick.
import { Command } from "commander";
import { parseList, parseNumber, parsePoint, parseSize, regionOption, withOutput } from "../kit/flags.js";
import { withLinkNoise, withRssChannel } from "../kit/localization-flags.js";
import { PLACES, withTable } from "../kit/table-flags.js";

const withArea = (command: Command) =>
  command
    .optionsGroup("Where (default: over the area):")
    .option("--at <X,Y>", "at this position; LAT,LON if the table has those", parsePoint)
    .addOption(regionOption("the area's corners"))
    .option("--size <NXxNY>", "its cells (default: 120 along the longer side)", parseSize)
    .option("--step <m>", "the side of a cell", parseNumber);

function emitterCommand(): Command {
  const command = new Command("emitter")
    .summary("for an emitter among sensors")
    .description("The least error with which sensors can locate an emitter from its signal strength.")
    .argument("<sensors>", 'a table with x_m and y_m, or lat and lon, and perhaps id and sigma_db; or "-"')
    .option("--power-known", "the emitter's level is known")
    .option("--height <m>", "of the emitter, where the sensors have z_m", parseNumber);
  return withOutput(
    withTable(withRssChannel(withArea(command)), `${PLACES}, id or sigma`),
    "save the result (.json), the bound over the area (.csv), or the ellipse of --at (.geojson)",
    "draw the bound over the area",
    `
  printf 'x_m,y_m\\n0,0\\n1000,0\\n1000,800\\n0,1000\\n400,500\\n' > sensors.csv
  shadowfield bound emitter sensors.csv --at 300,200 --exponent 3 --sigma 8 --decorrelation 100
  shadowfield bound emitter sensors.csv --exponent 3 --sigma 8 --plot bound.png`,
  ).action(async (path, flags) => (await import("./emitter.js")).runEmitterBound(path, flags));
}

function networkCommand(): Command {
  const command = new Command("network")
    .summary("for the nodes of a network")
    .description(
      "The least error with which a network can locate its nodes. Each spread that is given adds that measurement.",
    )
    .argument(
      "[nodes]",
      "a table of their true positions, and perhaps ids (default: one node, anywhere in the area)",
    )
    .requiredOption(
      "--anchors <table>",
      "the known positions; rows of the nodes with the same ids are left out",
    )
    .option("--anchor-ids <id,…>", "take only these of that table", parseList)
    .option("--links <table>", "the readings' transmitters a and receivers b (default: every pair, once)")
    .option("--max-length <m>", "keep only the links up to this length", parseNumber)
    .option("--unknown <name,…>", "also estimated: power, exponent, clock or orientation", parseList)
    .option(
      "--reach <m>",
      "where the mean level meets the sensitivity; weaker links are only known to be",
      parseNumber,
    )
    .option("--connectivity-only", "with --reach: no level is read, only who hears whom")
    .option("--covariance-informs", "count what the links' correlation itself says of the positions");
  return withOutput(
    withTable(withArea(withLinkNoise(withRssChannel(command))), `${PLACES}, id, a or b`),
    "save each node's bound, or that over the area (.csv or .json), or the ellipses (.geojson)",
    "draw the nodes' ellipses, or the bound over the area",
    `
  printf 'id,x_m,y_m\\nA,0,0\\nB,20,0\\nC,20,20\\nD,0,20\\n' > anchors.csv
  printf 'id,x_m,y_m\\np,5,5\\nq,12,7\\nr,9,15\\n' > nodes.csv
  shadowfield bound network nodes.csv --anchors anchors.csv --exponent 2.3 --sigma 3.9 --plot ellipses.png
  shadowfield bound network --anchors anchors.csv --range-sigma 1 --plot area.png`,
  ).action(async (path, flags) => (await import("./network.js")).runNetworkBound(path, flags));
}

export function boundCommand(): Command {
  const bound = new Command("bound")
    .summary("the least error with which a position can be estimated")
    .description("The Cramér-Rao bound: the least error of any unbiased estimate of a position.")
    .showSuggestionAfterError()
    .exitOverride();
  for (const command of [emitterCommand, networkCommand])
    bound.addCommand(command().copyInheritedSettings(bound));
  return bound;
}
