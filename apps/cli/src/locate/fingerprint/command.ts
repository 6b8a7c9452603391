import type { FingerprintMethod } from "@shadowfield/localization";
import { Command, Option } from "commander";
import { withChannel } from "../../kit/channel-flags.js";
import { parseAssignment, parseList, parseNumber, regionOption, withMethods } from "../../kit/flags.js";
import { PLACES, withLevelChoice, withTable } from "../../kit/table-flags.js";
import { withFixOutput } from "../flags.js";

const METHODS: Readonly<Record<FingerprintMethod, string>> = {
  auto: "kriged, moved toward nearest as far as that helps",
  kriged: "the mean position under kriged radio maps",
  nearest: "the mean of the k nearest scans",
  landmarc: "the k nearest places, weighted by nearness",
  gaussian: "a Gaussian kernel over all places",
  rbf: "a regression on radial basis functions",
  "sdm-log": "ranges from a signal-distance map, fitted in logarithms",
  "sdm-linear": "the same, fitted in metres",
  "log-distance": "the likelihood under a fitted path loss",
};

export function fingerprintCommand(): Command {
  const command = new Command("fingerprint")
    .summary("scans, from a survey of scans at known places")
    .description("Locate scans of signal strengths by a survey of scans at known places.")
    .argument(
      "<survey>",
      'a table with x_m and y_m, or lat and lon, and a column for each transmitter; or with transmitter and rss_dbm, one reading a row; or "-"',
    )
    .requiredOption("--query <table>", "the scans to locate, in either form");
  withTable(command, `${PLACES}, id, floor, building, transmitter or rss`);
  withLevelChoice(command)
    .option(
      "--readings <table>",
      "take the levels of both tables from this one of id, transmitter and rss_dbm",
    )
    .option(
      "--transmitters <table>",
      "the ids and places of any of them, which steady the maps of a small survey",
    )
    .option(
      "--query-where <header=value,…>",
      "take only these rows of the queries; repeatable",
      parseAssignment,
    )
    .optionsGroup("Method (what is left out is tuned on the survey):");
  withMethods(
    command,
    new Option("--method <name>", "the last three need access points that survey each other").default("auto"),
    METHODS,
  )
    .option("-k, --neighbours <n>", "how many neighbours to average", parseNumber)
    .addOption(
      new Option("--metric <name>", "the distance between scans (default: sorensen)").choices([
        "sorensen",
        "euclidean",
        "manhattan",
      ]),
    )
    .option("--width <dB>", "of the gaussian and rbf kernels", parseNumber)
    .option("--subset <transmitter,…>", "those that the gaussian kernel compares", parseList)
    .addOption(
      new Option("--subset-size <n>", "or choose this many for each query")
        .argParser(parseNumber)
        .conflicts("subset"),
    )
    .addOption(
      new Option("--divergence <which>", "by this divergence (default: greatest)").choices([
        "least",
        "greatest",
      ]),
    )
    .option("--floor-level <dBm>", "what not heard counts as (default: 1 dB below the weakest)", parseNumber)
    .option("--self-level <dBm>", "what an access point hears of itself (default: -33)", parseNumber)
    .option("--gain-sigma <dB>", "how far the queries' devices may differ from the survey's", parseNumber)
    .addOption(regionOption("search between these corners"));
  return withFixOutput(
    withChannel(command, "a model of distance for the radio maps (default: fitted)"),
    `
  printf 'x_m,y_m,a,b,c\\n0,0,-40,-70,-70\\n10,0,-70,-40,\\n0,10,-70,,-40\\n10,10,-75,-70,-70\\n5,5,-65,-65,-65\\n' > train.csv
  printf 'x_m,y_m,a,b,c\\n2,1,-48,-66,-70\\n' > test.csv
  shadowfield locate fingerprint train.csv --query test.csv
  shadowfield locate fingerprint train.csv --query test.csv --truth test.csv --plot errors.png`,
  ).action(async (path, flags) => (await import("./run.js")).runFingerprint(path, flags));
}
