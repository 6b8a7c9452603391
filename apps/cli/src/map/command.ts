// Only the flags. The command's code loads when it runs, which keeps --help quick.
import { Command, Option } from "commander";
import { parseNumber, parsePoint, parseSize, withOutput } from "../kit/flags.js";
import { withField, withSites } from "../kit/generator-flags.js";
import { PLACES, withTable } from "../kit/table-flags.js";
import type { MapFlags } from "./flags.js";

export function mapCommand(): Command {
  const command = new Command("map")
    .summary("a shadowing map on a grid, or its values at your points")
    .description(
      "Shadowing in dB on a grid. Files hold ny rows of nx values, with row 0 at the lowest y; a GeoTIFF is north up.",
    )
    .optionsGroup("Grid:")
    .option("--size <NXxNY>", "cells along x and y (default: 256x256)", parseSize)
    .option("--step <m>", "the cells' spacing (default: 1)", parseNumber)
    .option("--origin <X,Y>", "where cell (0, 0) is (default: 0,0)", parsePoint)
    .addOption(
      new Option("--center <LAT,LON>", "put the middle of the map there instead, in its UTM zone")
        .argParser(parsePoint)
        .conflicts("origin"),
    )
    .option("--height <m>", "a slice at this height through a field in space", parseNumber)
    .option("--at <table|X,Y>", "values at these places, instead of a grid")
    .optionsGroup("Method:")
    .addOption(
      new Option(
        "--method <name>",
        "exact is the default for one plain grid. The others are unbounded: maps of one seed agree wherever they overlap",
      ).choices(["exact", "sinusoids", "filtered"]),
    )
    .option("--given <table>", "make the map agree with measurements in a column shadowing_db")
    .option("--clip", "accept an approximate exact map where correlation reaches too far");
  const examples = `
  shadowfield map --size 256x128 --step 2 --sigma 8 --decorrelation 20 --out map.npy --plot map.png
  shadowfield map --preset tr38901-uma-nlos --center 48.137,11.575 --step 5 --sites 3 --site-correlation 0.5 --out sites.tif`;
  return withOutput(
    withTable(withSites(withField(command)), `${PLACES}, id or shadowing`),
    "save the values (.npy, .csv, .tif or .json)",
    "draw a heat map",
    examples,
  )
    .option("--long", "write a CSV with a row for each cell, and its position")
    .action(async (flags: MapFlags) => (await import("./run.js")).runMap(flags));
}
