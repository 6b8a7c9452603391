// Zanella (2016), sections VI, VII and IX.
import { fadingStatistics, nodeOffsets } from "@shadowfield/channel";
import { toDegrees, wrapDegrees } from "@shadowfield/core";
import { describeValue, SPEED_OF_LIGHT } from "@shadowfield/core/parts";
import { sampleMean, sampleQuantile } from "@shadowfield/numerics";
import { groupedBy } from "@shadowfield/numerics/parts";
import { localTo } from "../rows.js";
import { needs, type Outcome, pass, warn } from "./api.js";
import type { Context } from "./context.js";

const db = (value: number) => `${value.toFixed(1)} dB`;

function offsetsOf({ rows, extras: { fromIds, toIds }, line }: Context) {
  if (fromIds && toIds)
    return nodeOffsets(rows.rssDbm.map((rssDbm, i) => ({ from: fromIds[i], to: toIds[i], rssDbm })));
  if (!line || !rows.distancesM || rows.transmitters.length < 2) return [];
  const positions = groupedBy(
    new Set(rows.groups.map((group, i) => `${group} ${rows.distancesM?.[i]}`)),
    (key) => parseInt(key),
  );
  return [...positions].map(([group, own]) => ({
    id: String(rows.transmitters[group].id),
    offsetDb: line.offsets[group],
    standardErrorDb: line.totalDb / Math.sqrt(own.length),
  }));
}

export function checkOffsets(context: Context): Outcome {
  const offsets = offsetsOf(context);
  if (offsets.length < 2)
    return needs("links read in both directions, or several transmitters at known distances");
  const usualDb = sampleQuantile(
    offsets.map(({ offsetDb }) => offsetDb),
    0.5,
  );
  const typicalDb = sampleQuantile(
    offsets.map(({ standardErrorDb }) => standardErrorDb ?? 0),
    0.5,
  );
  const ranked = offsets
    .map((own) => ({ ...own, gapDb: Math.abs(own.offsetDb - usualDb) }))
    .sort((a, b) => b.gapDb - a.gapDb);
  const odd = ranked.filter(
    ({ gapDb, standardErrorDb }) => gapDb > Math.max(1, 2 * (standardErrorDb || typicalDb)),
  );
  if (odd.length === 0)
    return pass(
      ranked[0].gapDb,
      `No node is clearly over 1 dB from the others; the furthest is ${db(ranked[0].gapDb)} off.`,
    );
  return warn(
    odd[0].gapDb,
    `${odd.length} of ${offsets.length} nodes read too high or too low, ${describeValue(odd[0].id)} by ${db(odd[0].gapDb)}.`,
    "Equalise the offsets before anything else. A fit of several transmitters gives each a level of its own.",
  );
}

export function checkAntenna({
  rows: { points, groups, transmitters, originM },
  extras,
  contrast,
}: Context): Outcome {
  const sites = transmitters.map(({ positionM }) => positionM && localTo(originM, positionM));
  const toward = (point: readonly number[], i: number) =>
    toDegrees(Math.atan2(point[1] - Number(sites[groups[i]]?.[1]), point[0] - Number(sites[groups[i]]?.[0])));
  const bearings = extras.bearingsDeg ?? (sites.includes(null) ? null : points?.map(toward));
  const found = bearings && contrast((i) => 45 * Math.floor(wrapDegrees(bearings[i]) / 45));
  if (!found) return needs("distances, and readings at several bearings");
  const summary = `The mean residual spans ${db(found.spanDb)} over the bearings, from ${found.low}° to ${found.high}°`;
  return found.spanDb > 3 && found.isClear
    ? warn(
        found.spanDb,
        `${summary}.`,
        "Use an omnidirectional antenna, or correct for its gain. A large obstacle looks the same.",
      )
    : pass(found.spanDb, `${summary}, which is little or within its noise.`);
}

export function checkHeights({
  rows: { points, distancesM, groups, transmitters },
  extras: { conditions },
  settings: { frequencyHz },
  contrast,
}: Context): Outcome {
  const heights = points?.[0].length === 3 ? points.map((point) => point[2]) : undefined;
  const middleM = heights && sampleQuantile(heights, 0.5);
  const found = [
    conditions && contrast((i) => describeValue(conditions[i])),
    heights &&
      contrast((i) =>
        heights[i] > Number(middleM) + 0.25 ? "high" : heights[i] < Number(middleM) - 0.25 ? "low" : "level",
      ),
  ].filter((one) => !!one);
  const worst = found.filter(({ isClear }) => isClear).sort((a, b) => b.spanDb - a.spanDb)[0];
  if (worst?.spanDb > 3)
    return warn(
      worst.spanDb,
      `The ${worst.high} readings are ${db(worst.spanDb)} above the ${worst.low} ones.`,
      "Level the nodes, or fit the groups apart.",
    );
  const hasZone =
    frequencyHz && heights && distancesM && transmitters.every(({ positionM }) => positionM?.length === 3);
  // The first Fresnel zone is widest halfway, where its radius is √(λd)/2.
  const blocked = hasZone
    ? heights.filter(
        (heightM, i) =>
          heightM + Number(transmitters[groups[i]].positionM?.[2]) <
          Math.sqrt((SPEED_OF_LIGHT / frequencyHz) * distancesM[i]),
      ).length
    : 0;
  if (blocked > 0)
    return warn(
      blocked,
      `The ground enters the first Fresnel zone of ${blocked} paths.`,
      "Raise the antennas, or allow a steeper slope at those distances.",
    );
  if (found.length === 0 && !hasZone)
    return needs("distances, and heights that differ or a line-of-sight label");
  return pass(
    Math.max(0, ...found.map(({ spanDb }) => spanDb)),
    "Heights and conditions make no clear difference above 3 dB.",
  );
}

/** The number of a link's readings, less what the correlation from one to the next takes. */
function effectiveCount(values: readonly number[]): number {
  const mean = sampleMean(values);
  const lagged = (lag: number) =>
    values.slice(lag).reduce((sum, value, k) => sum + (value - mean) * (values[k] - mean), 0);
  const rho = Math.max(0, lagged(1) / lagged(0) || 0);
  return Math.max(1, (values.length * (1 - rho)) / (1 + rho));
}

export function checkAveraging({
  rows,
  links,
  extras: { samples },
  settings: { averaging },
}: Context): Outcome {
  if (averaging === "db") {
    const { biasDb } = fadingStatistics({ kind: "rayleigh" }).averagedInDb(1);
    return warn(
      biasDb,
      `Averaging in dB reads ${db(-biasDb)} low under Rayleigh fading, however many samples it takes.`,
      "Average in linear power.",
    );
  }
  if (!samples && links.length > 0.8 * rows.rssDbm.length)
    return needs("repeated readings of each link, or the number of samples in each reading");
  const count = sampleQuantile(
    links.map((own) =>
      samples ? own.reduce((sum, i) => sum + samples[i], 0) : effectiveCount(own.map((i) => rows.rssDbm[i])),
    ),
    0.5,
  );
  const summary = `A typical link has ${count.toFixed(0)} ${samples ? "" : "independent "}samples.`;
  return count < 10
    ? warn(count, summary, "Take 10 to 15 for each link, and average them in linear power.")
    : pass(count, summary);
}

export function checkChannels({ links, extras: { channels }, settings: { bandSpan } }: Context): Outcome {
  if (!channels) return needs("the channel of each reading");
  const count = sampleQuantile(
    links.map((own) => new Set(own.map((i) => channels[i])).size),
    0.5,
  );
  const numbers = [...new Set(channels)].map(Number);
  const share = (Math.max(...numbers) - Math.min(...numbers)) / (bandSpan ?? NaN);
  const remedy =
    "Average each link over at least 6 channels, spread across the band. Nothing else lessens multipath as much.";
  if (count < 6)
    return warn(
      count,
      `A typical link was read on ${count} ${count === 1 ? "channel" : "channels"}.`,
      remedy,
    );
  return share < 0.5
    ? warn(share, `The channels span ${(100 * share).toFixed(0)} % of the band.`, remedy)
    : pass(count, `A typical link was read on ${count} channels.`);
}
