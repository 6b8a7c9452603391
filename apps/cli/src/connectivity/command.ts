// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command } from "commander";
import { parseNumber, withOutput } from "../kit/flags.js";
import { NODES, withLinkModel } from "../kit/generator-flags.js";
import { PLACES, withTable } from "../kit/table-flags.js";
import type { ConnectivityFlags } from "./flags.js";

export function connectivityCommand(): Command {
  const command = withLinkModel(
    new Command("connectivity")
      .summary("how often routes fail and a network splits")
      .description(
        "Route failure, connectivity and degree under correlated shadowing, beside the independent answer.",
      )
      .argument("<nodes>", NODES),
  )
    .optionsGroup("Network:")
    .option("--power <dBm>", "every node's transmit level (default: 0)", parseNumber)
    .option("--sensitivity <dBm>", "the least level at which a link works", parseNumber)
    .option(
      "--route <A,B>",
      "two ids; repeatable (default: the first node and the last)",
      (text: string, previous: string[] = []) => [...previous, text],
    )
    .option("--trials <K>", "number of trials (default: 10000)", parseNumber)
    .option("--time <s>", "where moving nodes are taken (default: at the start)", parseNumber);
  const examples = `
  printf 'x_m,y_m\\n0,0\\n30,0\\n60,0\\n' | shadowfield connectivity - --method nesh --sigma 8 --decorrelation 20 --exponent 3 --frequency 2400 --sensitivity -95`;
  return withOutput(
    withTable(command, `${PLACES}, id or time`),
    "save the result (.json) or a row for each node (.csv)",
    "draw the nodes and their degrees",
    examples,
  ).action(async (path: string, flags: ConnectivityFlags) =>
    (await import("./run.js")).runConnectivity(path, flags),
  );
}
