// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import { parseNumber, withOutput } from "../kit/flags.js";
import { NODES, withField, withSites, withTimes } from "../kit/generator-flags.js";
import { PLACES, withTable } from "../kit/table-flags.js";
import type { RouteFlags } from "./flags.js";

export function routeCommand(): Command {
  const command = new Command("route")
    .summary("shadowing along a route, or along each node's in a trace")
    .description(
      "Shadowing in dB along routes. By default they read one field, so a loop returns to its first value.",
    )
    .argument("<route>", NODES)
    .optionsGroup("Route:")
    .addOption(
      new Option("--step <m>", "take a point this often along the way (default: the table's own points)")
        .argParser(parseNumber)
        .conflicts(["interval", "until"]),
    );
  withTimes(command)
    .addOption(
      new Option(
        "--method <name>",
        "sinusoids (the default) or filtered; travelled is Gudmundson's recursion on the distance covered",
      ).choices(["sinusoids", "filtered", "travelled"]),
    )
    .option(
      "--decorrelation-time <s>",
      "let the field change in time too, to 1/e over this lag",
      parseNumber,
    );
  const examples = `
  printf 'x_m,y_m\\n0,0\\n300,0\\n300,200\\n' | shadowfield route - --step 1 --sigma 8 --decorrelation 20 --plot route.png
  shadowfield route cars.tcl --preset tr38901-umi-nlos --sites 3 --site-correlation 0.5 --out cars.csv`;
  return withOutput(
    withTable(withSites(withField(command)), `${PLACES}, id or time`),
    "save the points (.csv or .json), or their values (.npy)",
    "draw the shadowing against distance",
    examples,
  ).action(async (path: string, flags: RouteFlags) => (await import("./run.js")).runRoute(path, flags));
}
