import { childSeed, InputError } from "@shadowfield/core";
import { evolvingField, type RoutePoints, routePoints, trackShadowing } from "@shadowfield/fields";
import { checkReport, deliver } from "../report.js";
import { placeFields } from "../places.js";
import { refuseFlags, withFlagNames } from "../refusals.js";
import { counted, printable } from "../terminal.js";
import {
  type Channel,
  channelJson,
  channelText,
  FLAG_OF_OPTION,
  loadChannel,
  summaryOf,
  summaryText,
} from "../channel.js";
import type { RouteFlags } from "./commands.js";
import { type Movers, readMovers, regularTimes } from "./movers.js";
import { pointsText, requireJsonFits, pointFiles, zipped } from "./point-output.js";
import { hasSites, nuggetOfField, siteSource, valueHeaders, valuesBySite } from "./site-source.js";

type Way = RoutePoints & { readonly id: string };

/** For each site, the values along all the ways, one after another. */
async function shadowingAlong(
  ways: readonly Way[],
  { source, dimensions }: Movers,
  channel: Channel,
  flags: RouteFlags,
): Promise<{ values: Float64Array[]; warnings: readonly string[] }> {
  const { method, sinusoids, sites, siteCorrelation, decorrelationTime } = flags;
  const options = { ...channel.shadowing, nuggetDb: nuggetOfField(channel, flags) };
  const pointsM = ways.flatMap((way) => way.pointsM);
  const ofSites = { "--sites": sites, "--site-correlation": siteCorrelation };
  if (method === "travelled") {
    refuseFlags(
      { ...ofSites, "--sinusoids": sinusoids, "--decorrelation-time": decorrelationTime },
      "the method travelled has no field",
    );
    const tracks = ways.map(({ id, travelledM }) =>
      trackShadowing({ ...options, travelledM, seed: childSeed(options.seed, id) }),
    );
    return {
      values: [Float64Array.from(tracks.flatMap(({ shadowingDb }) => [...shadowingDb]))],
      warnings: tracks[0].warnings,
    };
  }
  if (decorrelationTime === undefined) {
    const field = await siteSource(channel, flags, dimensions);
    return { values: valuesBySite(field, pointsM), warnings: field.warnings };
  }
  refuseFlags(
    { ...ofSites, "--method filtered": method === "filtered" || undefined },
    "a field that changes in time is one sum of sinusoids",
  );
  if (!ways[0].timesS)
    throw new InputError(`--decorrelation-time needs times. Give ${source} a column time_s.`);
  const field = withFlagNames(FLAG_OF_OPTION, () =>
    evolvingField({ ...options, dimensions, sinusoids, decorrelationS: decorrelationTime }),
  );
  return {
    values: [
      field.sample(
        pointsM,
        ways.flatMap(({ timesS }) => timesS ?? []),
      ),
    ],
    warnings: field.warnings,
  };
}

export async function runRoute(path: string, flags: RouteFlags): Promise<void> {
  const { step: stepM } = flags;
  await checkReport(flags, [".csv", ".json", ".npy"], [path, flags.model, flags.siteCorrelation]);
  const channel = await loadChannel(flags);
  const input = await readMovers(path, "corners", flags);
  const spacing = stepM === undefined ? { timesS: regularTimes(input, flags) ?? undefined } : { stepM };
  const ways: Way[] = input.movers.map(({ id, ...route }) => ({
    id,
    ...withFlagNames(FLAG_OF_OPTION, () => routePoints(route, spacing)),
  }));
  const stops = ways.flatMap((way) => way.pointsM.map((_, i) => ({ way, i })));
  requireJsonFits(stops.length, flags);
  const { values, ...drawn } = await shadowingAlong(ways, input, channel, flags);
  const [isSingle, isTimed, nuggetDb, summary] = [
    !hasSites(flags),
    ways[0].timesS !== null,
    nuggetOfField(channel, flags),
    summaryOf(values),
  ];
  const place = placeFields(input.dimensions, input.projection);
  const whereAt = ({ way, i }: (typeof stops)[number]) => [
    way.id,
    ...(way.timesS ? [way.timesS[i]] : []),
    way.travelledM[i],
    ...place.valuesOf(way.pointsM[i]),
  ];
  const valuesAt = (k: number) => values.map((site) => site[k]);
  const rows = {
    count: stops.length,
    headers: [
      "id",
      ...(isTimed ? ["time_s"] : []),
      "travelled_m",
      ...place.headers,
      ...valueHeaders(values.length, isSingle),
    ],
    rowAt: (k: number) => [...whereAt(stops[k]), ...valuesAt(k)],
  };
  const keys = ["id", ...(isTimed ? ["timeS"] : []), "travelledM", ...place.keys];
  const warnings = [...channel.warnings, ...input.warnings, ...drawn.warnings];
  const json = () => ({
    ...channelJson(channel, nuggetDb),
    method: flags.method ?? "sinusoids",
    epsg: input.projection?.epsg ?? flags.crs ?? null,
    ...summary,
    points: stops.map((stop, k) => ({
      ...zipped(keys, whereAt(stop)),
      shadowingDb: isSingle ? values[0][k] : valuesAt(k),
    })),
    warnings,
  });
  const title = `${counted(stops.length, "point")} along ${ways.length > 1 ? `the ${ways.length} routes` : "the route"} of ${printable(input.source)}`;
  const subtitle = channelText(channel, nuggetDb);
  const text = () => pointsText(title, subtitle, summaryText(summary), rows, flags);
  await deliver(flags, {
    json,
    text,
    warnings,
    files: pointFiles(rows, values, isSingle),
    figure: async () => (await import("./figures.js")).routeFigure(title, subtitle, ways, values),
  });
}
