// What map, route, links and connectivity share.
import { InputError, type Seed } from "@shadowfield/core";
import { naming, significant } from "@shadowfield/core/parts";
import { sourceName } from "@shadowfield/io/parts/node";
import type { LinkMethod } from "@shadowfield/links";
import type { ChannelModel } from "@shadowfield/model";
import { shadowingOf } from "@shadowfield/model/parts";
import { readTracks, regularTimes, type Tracks } from "@shadowfield/readings";
import { loadModel, type ModelFlags, requireParts, seedOf } from "./channel.js";
import type { LinkModelFlags, TimeFlags } from "./generator-flags.js";
import { type FlagNames, withFlagNames } from "./refusals.js";
import type { TableFlags } from "./table-flags.js";
import { tableAt } from "./tables.js";

/** What every generator takes. */
export interface Channel {
  readonly model: ChannelModel;
  readonly seed: Seed;
  readonly repair?: "neighbour";
}

export const GENERATOR_FLAGS: FlagNames = {
  method: "--method",
  sinusoids: "--sinusoids",
  size: "--size",
  stepM: "--step",
  sites: "--sites",
  siteCorrelation: "--site-correlation",
  decorrelationS: "--decorrelation-time",
  nearField: "--near-field",
  trials: "--trials",
  intervalS: "--interval",
  untilS: "--until",
  maxLengthM: "--max-length",
};

export const flagged = <T>(work: () => T) => withFlagNames(GENERATOR_FLAGS, work);

export async function loadChannel(flags: ModelFlags): Promise<Channel> {
  const model = requireParts(await loadModel(flags), "spread", "correlation");
  // A file's correlation may lack a parameter that no flag gave.
  if (flags.model) naming(sourceName(flags.model), () => shadowingOf(model));
  return { model, seed: seedOf(flags), repair: flags.repair };
}

/** What every result says about its channel, in JSON and in a line. */
export function describeChannel({ model, seed }: Channel, withNugget = true) {
  const { correlation, sigmaDb, nuggetDb: ownDb } = shadowingOf(model);
  const nuggetDb = withNugget ? ownDb : 0;
  const scale =
    "decorrelationM" in correlation ? ` over ${significant(Number(correlation.decorrelationM))} m` : "";
  return {
    channelJson: { formatVersion: 1, seed, correlation, sigmaDb, nuggetDb },
    subtitle: `sigma ${significant(sigmaDb)} dB${nuggetDb > 0 ? `, nugget ${significant(nuggetDb)} dB` : ""}, ${correlation.kind} correlation${scale}, seed ${seed}`,
    channelWarnings: model.warnings ?? [],
  };
}

export const timesOf = (tracks: Tracks, { interval, until }: TimeFlags) =>
  flagged(() => regularTimes(tracks, { intervalS: interval, untilS: until }));

export async function readNodes(path: string, flags: TableFlags): Promise<Tracks> {
  const nodes = await readTracks(...(await tableAt(path, flags)));
  if (nodes.tracks.length > 1) return nodes;
  throw new InputError(`${nodes.source} has only one node, and a link needs two.`);
}

/** The link method and its options. `--sinusoids` belongs to the maps of a method that reads maps. */
export function linkOptionsOf({ model, repair }: Channel, { method, nearField, sinusoids }: LinkModelFlags) {
  const usesMaps = /^(mendo|helmle|lu)/.test(method ?? model.linkMethod ?? "") && sinusoids !== undefined;
  return {
    method: method as LinkMethod | undefined,
    nearField,
    repair,
    ...(usesMaps ? { maps: { sinusoids } } : { sinusoids }),
  };
}

/** The mean, spread and range of values in dB. */
export function summaryOf(parts: readonly ArrayLike<number>[]) {
  let [count, sum, squares, minDb, maxDb] = [0, 0, 0, Infinity, -Infinity];
  for (const values of parts) {
    for (let k = 0; k < values.length; k++, count++) {
      sum += values[k];
      squares += values[k] * values[k];
      minDb = Math.min(minDb, values[k]);
      maxDb = Math.max(maxDb, values[k]);
    }
  }
  return {
    meanDb: sum / count,
    sdDb: Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2)),
    minDb,
    maxDb,
  };
}

export const summaryText = ({ meanDb, sdDb, minDb, maxDb }: ReturnType<typeof summaryOf>) =>
  `mean ${meanDb.toFixed(2)} dB, spread ${sdDb.toFixed(2)} dB, from ${minDb.toFixed(1)} to ${maxDb.toFixed(1)} dB`;
