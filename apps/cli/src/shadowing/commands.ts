// Only the flags. A command's code loads when it runs, which keeps --help quick.
import type { LinkMethod } from "@shadowfield/links";
import { Command, Option } from "commander";
import { type ChannelFlags, withChannel } from "../channel-flags.js";
import {
  frequencyOption,
  type OutputFlags,
  parseNumber,
  parsePoint,
  parseSize,
  seedOption,
  withMethods,
  withOutput,
  withTable,
} from "../flags.js";
import type { PlaceFlags } from "../places.js";

export interface FieldFlags extends ChannelFlags, PlaceFlags, OutputFlags {
  readonly sinusoids?: number;
  readonly method?: string;
}

export interface SiteFlags extends FieldFlags {
  readonly sites?: number;
  readonly siteCorrelation?: string;
  readonly withNugget?: boolean;
}

export interface MapFlags extends SiteFlags {
  readonly size?: number[];
  readonly step?: number;
  readonly origin?: number[];
  readonly center?: number[];
  readonly height?: number;
  readonly at?: string;
  readonly given?: string;
  readonly clip?: boolean;
  readonly long?: boolean;
}

export interface TimeFlags {
  readonly interval?: number;
  readonly until?: number;
}

export interface RouteFlags extends SiteFlags, TimeFlags {
  readonly step?: number;
  readonly decorrelationTime?: number;
}

export interface NetworkFlags extends FieldFlags {
  readonly normalize?: boolean;
  readonly nearField?: number;
  readonly exponent?: number;
  readonly referenceLoss?: number;
  readonly frequency?: number;
}

export interface LinksFlags extends NetworkFlags, TimeFlags {
  readonly maxLength?: number;
}

export interface ConnectivityFlags extends NetworkFlags {
  readonly power?: number;
  readonly sensitivity?: number;
  readonly route?: string[];
  readonly trials?: number;
  readonly time?: number;
}

const withField = (command: Command) =>
  withChannel(command, "a model of distance from `shadowfield models`, or its JSON (default: exponential)")
    .option("--sinusoids <n>", "terms in a sum of sinusoids (default: 512)", parseNumber)
    .addOption(seedOption());

const withSites = (command: Command) =>
  command
    .option("--with-nugget", "include the model file's nugget, which is otherwise left out")
    .option("--sites <n>", "a field for each of this many sites", parseNumber)
    .option(
      "--site-correlation <rho|file>",
      "the correlation between any two of them, or a matrix (default: 0)",
    );

const withTimes = (command: Command) =>
  command
    .option(
      "--interval <s>",
      "take moving nodes this often (default: 1 for a trace, else the table's own times)",
      parseNumber,
    )
    .option("--until <s>", "the last time (default: when the last node stops)", parseNumber);

const LINK_METHODS: Readonly<Record<LinkMethod, string>> = {
  sinusoids: "a sum of sinusoids over both ends, reciprocal",
  "sinusoids-directed": "the same, with each direction its own",
  mendo: "one map for transmitters, and one for receivers",
  helmle: "one map, summed at both ends",
  "helmle-per-node": "a map for each node",
  "helmle-per-direction": "one map toward the higher id, and one back",
  lu: "one map, weighted by the link's length",
  wang: "a filtered lattice in four dimensions",
  "wang-mirrored": "the same with mirrored noise, reciprocal",
  "wang-symmetric": "the sum of that lattice's two directions",
  nesh: "a field integrated along the link",
  "nesh-covariance": "the same, drawn from its covariance",
};

const withNetwork = (command: Command) =>
  withMethods(
    withField(command).optionsGroup("Links:"),
    new Option("--method <name>", "the link model (default: the model file's, or sinusoids)"),
    LINK_METHODS,
  )
    .option("--normalize", "give every link the variance sigma², as the default method does")
    .option("--no-normalize", "leave the variance as the method has it, which is the default for the others")
    .option(
      "--near-field <a>",
      "for lu: read the map this many decorrelation distances in from each end",
      parseNumber,
    )
    .option("--exponent <n>", "path loss exponent", parseNumber)
    .option("--reference-loss <dB>", "path loss at 1 m, and below", parseNumber)
    .addOption(frequencyOption());

const NODES =
  'a table with id, x_m and y_m, or lat and lon, and if wanted z_m and time_s; or an ns-2 mobility trace; or "-"';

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
    withTable(withSites(withField(command)), "id or shadowing"),
    "save the values (.npy, .csv, .tif or .json)",
    "draw a heat map",
    examples,
  )
    .option("--long", "write a CSV with a row for each cell, and its position")
    .action(async (flags: MapFlags) => (await import("./map.js")).runMap(flags));
}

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
    withTable(withSites(withField(command)), "id or time"),
    "save the points (.csv or .json), or their values (.npy)",
    "draw the shadowing against distance",
    examples,
  ).action(async (path: string, flags: RouteFlags) => (await import("./route.js")).runRoute(path, flags));
}

export function linksCommand(): Command {
  const command = withNetwork(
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
    withTable(withTimes(command), "id or time"),
    "save a row for each link (.csv or .json), or the matrix of shadowing (.npy)",
    "draw that matrix",
    examples,
  ).action(async (path: string, flags: LinksFlags) => (await import("./links.js")).runLinks(path, flags));
}

export function connectivityCommand(): Command {
  const command = withNetwork(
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
    withTable(command, "id or time"),
    "save the result (.json) or a row for each node (.csv)",
    "draw the nodes and their degrees",
    examples,
  ).action(async (path: string, flags: ConnectivityFlags) =>
    (await import("./connectivity.js")).runConnectivity(path, flags),
  );
}
