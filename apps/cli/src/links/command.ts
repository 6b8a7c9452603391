// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command } from "commander";
import { parseNumber, withOutput } from "../kit/flags.js";
import { NODES, withLinkModel, withTimes } from "../kit/generator-flags.js";
import { PLACES, withTable } from "../kit/table-flags.js";
import type { LinksFlags } from "./flags.js";

export function linksCommand(): Command {
  const command = withLinkModel(
    new Command("links")
      .summary("shadowing and loss between every two nodes")
      .description(
        "Shadowing, as a gain in dB, on the link between every two nodes. A reciprocal method gives each pair once.",
      )
      .argument("<nodes>", NODES),
  ).option("--max-length <m>", "leave out longer links; the others keep their values", parseNumber);
  const examples = `
  printf 'id,x_m,y_m\\na,0,0\\nb,100,0\\nc,90,20\\n' | shadowfield links - --sigma 8 --decorrelation 20
  shadowfield links cars.tcl --preset tr37885-urban-los --exponent 2.7 --frequency 5900 --out loss.csv`;
  return withOutput(
    withTable(withTimes(command), `${PLACES}, id or time`),
    "save a row for each link (.csv or .json), or the matrix of shadowing (.npy)",
    "draw that matrix",
    examples,
  ).action(async (path: string, flags: LinksFlags) => (await import("./run.js")).runLinks(path, flags));
}
