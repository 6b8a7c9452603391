import { childSeed, InputError } from "@shadowfield/core";
import { counted } from "@shadowfield/core/parts";
import { evolvingField, type RoutePoints, routePoints, trackShadowing } from "@shadowfield/fields";
import { placeFields } from "@shadowfield/io/parts";
import { readTracks, type Tracks } from "@shadowfield/readings";
import {
  type Channel,
  describeChannel,
  flagged,
  loadChannel,
  summaryOf,
  summaryText,
  timesOf,
} from "../kit/generators.js";
import { printable } from "../kit/printable.js";
import { refuseFlags } from "../kit/refusals.js";
import { checkReport, deliver } from "../kit/report.js";
import { pointFiles, pointsText, requireJsonFits, zipped } from "../kit/rows.js";
import { hasSites, siteSource, valueHeaders, valuesBySite, wantsNugget } from "../kit/site-fields.js";
import { tableAt } from "../kit/tables.js";
import type { RouteFlags } from "./flags.js";

type Way = RoutePoints & { readonly id: string };

/** For each site, the values along all the ways, one after another. */
async function shadowingAlong(
  ways: readonly Way[],
  { source, dimensions }: Tracks,
  channel: Channel,
  flags: RouteFlags,
): Promise<{ values: Float64Array[]; warnings: readonly string[] }> {
  const { method, sinusoids, sites, siteCorrelation, decorrelationTime } = flags;
  const options = { ...channel, withNugget: wantsNugget(flags) };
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
  const field = flagged(() =>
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
  const input = await readTracks(...(await tableAt(path, flags, { rowsAre: "corners" as const })));
  const spacing = stepM === undefined ? { timesS: timesOf(input, flags) ?? undefined } : { stepM };
  const ways: Way[] = input.tracks.map(({ id, ...route }) => ({
    id,
    ...flagged(() => routePoints(route, spacing)),
  }));
  const stops = ways.flatMap((way) => way.pointsM.map((_, i) => ({ way, i })));
  requireJsonFits(stops.length, flags);
  const { values, ...drawn } = await shadowingAlong(ways, input, channel, flags);
  const [isSingle, isTimed, summary] = [!hasSites(flags), ways[0].timesS !== null, summaryOf(values)];
  const { channelJson, subtitle, channelWarnings } = describeChannel(channel, wantsNugget(flags));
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
  const warnings = [...channelWarnings, ...input.warnings, ...drawn.warnings];
  const json = () => ({
    ...channelJson,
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
  const text = () => pointsText(title, subtitle, summaryText(summary), rows, flags);
  await deliver(flags, {
    json,
    text,
    warnings,
    files: pointFiles(rows, values, isSingle),
    figure: async () =>
      (await import("@shadowfield/plot/results")).routeFigure(ways, values, { title, subtitle }),
  });
}
