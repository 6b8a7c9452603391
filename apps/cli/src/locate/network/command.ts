import type { NetworkMethod } from "@shadowfield/localization";
import { Command, Option } from "commander";
import { parseList, parseNumber, seedOption, withMethods } from "../../kit/flags.js";
import { withLinkNoise, withRssChannel } from "../../kit/localization-flags.js";
import { PLACES, withTable } from "../../kit/table-flags.js";
import { withFixOutput } from "../flags.js";

const METHODS: Readonly<Record<NetworkMethod, string>> = {
  auto: "the mean of the posterior",
  toa: "least squares on ranges",
  rss: "the same on the ranges that levels give",
  "rss-bias-reduced": "the same, without their bias",
  "rss-censored": "the likelihood, with the unheard links",
  "rss-correlated": "the likelihood under correlation",
  aoa: "least squares on bearings",
  hybrid: "on ranges, levels and bearings together",
  centroid: "the mean of the anchors that a node hears",
  "classical-mds": "multidimensional scaling of the ranges",
  "weighted-mds": "the same, with more weight on short links",
  multilateration: "each node from its paths to the anchors",
  refinement: "from there, each node from its neighbours",
  "mds-map": "scaling of the shortest paths",
  "hop-count": "the same, with links of one length",
  "network-distance": "with lengths from shared neighbours",
  "network-distance-two-hop": "also between nodes two hops apart",
};

export function networkCommand(): Command {
  const command = new Command("network")
    .summary("the nodes of a network, from readings among them")
    .description("Locate the nodes of a network from readings among them and a few anchors.")
    .argument(
      "<links>",
      'a table with a and b, and any of rss_dbm (or loss_db), range_m, delay_ns, bearing_deg (from b toward a) and reception_rate; or "-"',
    )
    .requiredOption(
      "--anchors <table>",
      "id, with x_m and y_m or lat and lon; with z_m, nodes are located in space",
    )
    .option("--anchor-ids <id,…>", "take only these of that table", parseList);
  withTable(command, `${PLACES}, id, a, b, rss, loss, range, delay, bearing or rate`)
    .option("--matrix", "the links are a square matrix of levels, whose rows send")
    .option("--delay-bias <ns>", "what to take off each delay", parseNumber)
    .optionsGroup("Method (auto estimates whatever is not given):");
  withMethods(
    command,
    new Option(
      "--method <name>",
      "the papers' methods on signal strength need --exponent and --power",
    ).default("auto"),
    METHODS,
  )
    .option(
      "--sensitivity <dBm>",
      "below which a link is not heard (default: the lowest reading)",
      parseNumber,
    )
    .addOption(
      new Option("--absent <meaning>", "what a pair without a row means (default: auto)").choices([
        "auto",
        "missed",
        "untried",
      ]),
    )
    .option(
      "--neighbour-rate <share>",
      "for network-distance: neighbours hear more than this (default: 0.5)",
      parseNumber,
    )
    .option(
      "--link-rate <share>",
      "for the methods on hops: a hop hears more than this (default: 0.1)",
      parseNumber,
    )
    .addOption(seedOption("1"));
  return withFixOutput(
    withLinkNoise(
      withRssChannel(command, "the nodes' level; without a reference loss, the mean reading at 1 m"),
    ),
    `
  printf 'id,x_m,y_m\\nA,0,0\\nB,10,0\\nC,0,10\\n' > anchors.csv
  printf 'a,b,range_m\\np,A,5.1\\np,B,8\\np,C,6.7\\nq,B,7.3\\nq,C,8.6\\nq,p,5.8\\n' > links.csv
  shadowfield locate network links.csv --anchors anchors.csv --range-sigma 0.1 --plot nodes.png`,
  ).action(async (path, flags) => (await import("./run.js")).runNetwork(path, flags));
}
