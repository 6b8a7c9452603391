import { InputError } from "@shadowfield/core";
import { counted } from "@shadowfield/core/parts";
import { placeFields } from "@shadowfield/io/parts";
import { readPlaces } from "@shadowfield/readings";
import { pointIn } from "../kit/flags.js";
import { type Channel, describeChannel, summaryOf, summaryText } from "../kit/generators.js";
import { printable } from "../kit/printable.js";
import { refuseFlags } from "../kit/refusals.js";
import { deliver } from "../kit/report.js";
import { pointFiles, pointsText, requireJsonFits, zipped } from "../kit/rows.js";
import { hasSites, valueHeaders, valuesBySite } from "../kit/site-fields.js";
import { onePlace, tableAt } from "../kit/tables.js";
import type { MapFlags } from "./flags.js";
import { columnsWithout, mapHasNugget, readGiven, unboundedSource } from "./source.js";

/** `map --at`. */
export async function mapAtPoints(path: string, channel: Channel, flags: MapFlags): Promise<void> {
  const { size, step, origin, center, height, long } = flags;
  refuseFlags(
    {
      "--size": size,
      "--step": step,
      "--origin": origin,
      "--center": center,
      "--height": height,
      "--long": long,
    },
    "with --at there is no grid",
  );
  const [point, own] = [pointIn(path), columnsWithout(flags, "shadowing")];
  const { source, pointsM, ids, projection, ...table } = point
    ? onePlace(point)
    : await readPlaces(
        ...(await tableAt(path, flags.given ? { ...own, where: undefined, missing: undefined } : own)),
      );
  const epsg = projection?.epsg ?? flags.crs;
  const given = await readGiven(flags, epsg);
  if (given && Boolean(given.projection) !== Boolean(projection) && flags.crs === undefined)
    throw new InputError(
      `Of ${source} and ${given.source}, one has latitudes and the other metres. Give both alike, or the metres' UTM zone with --crs.`,
    );
  const field = await unboundedSource(
    channel,
    flags,
    given,
    pointsM.some((point) => point[2]),
  );
  requireJsonFits(pointsM.length * (field.count ?? 1), flags);
  const values = valuesBySite(field, pointsM);
  const [isSingle, summary] = [!hasSites(flags), summaryOf(values)];
  const { channelJson, subtitle, channelWarnings } = describeChannel(channel, mapHasNugget(flags));
  const place = placeFields(field.dimensions, projection);
  const idAt = (i: number) => ids?.[i] ?? String(i + 1);
  const valuesAt = (i: number) => values.map((site) => site[i]);
  const rows = {
    count: pointsM.length,
    headers: ["id", ...place.headers, ...valueHeaders(values.length, isSingle)],
    rowAt: (i: number) => [idAt(i), ...place.valuesOf(pointsM[i]), ...valuesAt(i)],
  };
  const warnings = [...channelWarnings, ...table.warnings, ...field.warnings];
  const json = () => ({
    ...channelJson,
    method: flags.method ?? "sinusoids",
    epsg: epsg ?? null,
    ...summary,
    points: pointsM.map((point, i) => ({
      id: idAt(i),
      ...zipped(place.keys, place.valuesOf(point)),
      shadowingDb: isSingle ? values[0][i] : valuesAt(i),
    })),
    warnings,
  });
  const title = `Shadowing at ${counted(pointsM.length, "point")} from ${printable(source)}`;
  const text = () => pointsText(title, subtitle, summaryText(summary), rows, flags);
  await deliver(flags, {
    json,
    text,
    warnings,
    files: pointFiles(rows, values, isSingle),
    figure: async () =>
      (await import("@shadowfield/plot/results")).pointsFigure(pointsM, values[0], { title, subtitle }),
  });
}
