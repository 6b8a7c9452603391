import type { EmitterMethod } from "@shadowfield/localization";
import { Command, Option } from "commander";
import { parseNumber, regionOption, withMethods } from "../../kit/flags.js";
import { withRssChannel } from "../../kit/localization-flags.js";
import { PLACES, withTable } from "../../kit/table-flags.js";
import { withFixOutput } from "../flags.js";

const METHODS: Readonly<Record<EmitterMethod, string>> = {
  auto: "the median of the posterior",
  nlsr: "least squares on the readings",
  nlsd: "the same on their differences",
  nlswd: "on differences, weighted by 1 / (1 - correlation)",
  nlsad: "on differences, weighted by the correlation",
  mler: "the maximum likelihood under correlation",
  "range-ls": "least squares on the ranges",
  centroid: "the mean of the sensors' positions",
  "threshold-centroid": "the same, with half the weight for weak readings",
  "range-centroid": "the same, weighted by 1 / range",
  "min-max": "the centre of the overlap of squares; needs --power",
};

export function emitterCommand(): Command {
  const command = new Command("emitter")
    .summary("an emitter, from the readings of sensors")
    .description(
      "Locate an emitter of unknown power from the signal strength at sensors, or from their ranges.",
    )
    .argument(
      "<sensors>",
      'a table with x_m and y_m, or lat and lon, and rss_dbm or range_m; perhaps id, gain_db, sigma_db, and emission to tell several apart; or "-"',
    );
  withTable(command, `${PLACES}, id, rss, range, gain, sigma or emission`)
    .option(
      "--readings <table>",
      "take many emissions from this table, a row for each and a column for each sensor's id",
    )
    .optionsGroup("Method (auto estimates whatever is not given):");
  withMethods(
    command,
    new Option("--method <name>", "all but auto and the first two centroids need the exponent").default(
      "auto",
    ),
    METHODS,
  )
    .addOption(regionOption("the emitter lies between these corners"))
    .option("--height <m>", "of the emitter, where the sensors have z_m", parseNumber)
    .option("--threshold <dBm>", "of threshold-centroid (default: the median reading)", parseNumber)
    .option("--range-sigma <m>", "the spread of a range", parseNumber);
  return withFixOutput(
    withRssChannel(command, "the emitter's level, if it is known"),
    `
  printf 'x_m,y_m,rss_dbm\\n0,0,-48\\n100,0,-55\\n100,80,-60\\n0,100,-57\\n40,50,-44\\n70,20,-49\\n' > sensors.csv
  shadowfield locate emitter sensors.csv --plot fix.png
  shadowfield locate emitter sensors.csv --method mler --exponent 3 --sigma 2 --decorrelation 50`,
  ).action(async (path, flags) => (await import("./run.js")).runEmitter(path, flags));
}
