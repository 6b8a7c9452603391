// The flags that map, route, links and connectivity share.
import type { LinkMethod } from "@shadowfield/links";
import { type Command, Option } from "commander";
import { type ChannelFlags, withChannel } from "./channel-flags.js";
import { frequencyOption, type OutputFlags, parseNumber, seedOption, withMethods } from "./flags.js";
import type { TableFlags } from "./table-flags.js";

export interface FieldFlags extends ChannelFlags, TableFlags, OutputFlags {
  readonly sinusoids?: number;
  readonly method?: string;
}

export interface SiteFlags extends FieldFlags {
  readonly sites?: number;
  readonly siteCorrelation?: string;
  readonly withNugget?: boolean;
}

export interface TimeFlags {
  readonly interval?: number;
  readonly until?: number;
}

export interface LinkModelFlags extends FieldFlags {
  readonly normalize?: boolean;
  readonly nearField?: number;
  readonly exponent?: number;
  readonly referenceLoss?: number;
  readonly frequency?: number;
}

export const withField = (command: Command) =>
  withChannel(command, "a model of distance from `shadowfield models`, or its JSON (default: exponential)")
    .option("--sinusoids <n>", "terms in a sum of sinusoids (default: 512)", parseNumber)
    .addOption(seedOption());

export const withSites = (command: Command) =>
  command
    .option("--with-nugget", "include the model file's nugget, which is otherwise left out")
    .option("--sites <n>", "a field for each of this many sites", parseNumber)
    .option(
      "--site-correlation <rho|file>",
      "the correlation between any two of them, or a matrix (default: 0)",
    );

export const withTimes = (command: Command) =>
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

export const withLinkModel = (command: Command) =>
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

export const NODES =
  'a table with id, x_m and y_m, or lat and lon, and if wanted z_m and time_s; or an ns-2 mobility trace; or "-"';
