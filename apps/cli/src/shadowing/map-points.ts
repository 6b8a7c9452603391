import { InputError } from "@shadowfield/core";
import { pointIn } from "../flags.js";
import { deliver } from "../report.js";
import { ID_COLUMN, onePlace, placeFields, readPlaces } from "../places.js";
import { refuseFlags } from "../refusals.js";
import { counted, printable } from "../terminal.js";
import { type Channel, channelJson, channelText, summaryOf, summaryText } from "../channel.js";
import type { MapFlags } from "./commands.js";
import { columnsWithout, nuggetOfMap, readGiven, unboundedSource } from "./map-source.js";
import { pointsText, requireJsonFits, pointFiles, zipped } from "./point-output.js";
import { hasSites, valueHeaders, valuesBySite } from "./site-source.js";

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
  const point = pointIn(path);
  const { source, pointsM, texts, projection, ...table } = point
    ? onePlace(point)
    : await readPlaces(path, { id: ID_COLUMN }, columnsWithout(flags, "shadowing"));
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
  const [isSingle, nuggetDb, summary] = [!hasSites(flags), nuggetOfMap(channel, flags), summaryOf(values)];
  const place = placeFields(field.dimensions, projection);
  const idAt = (i: number) => texts.id?.[i] ?? String(i + 1);
  const valuesAt = (i: number) => values.map((site) => site[i]);
  const rows = {
    count: pointsM.length,
    headers: ["id", ...place.headers, ...valueHeaders(values.length, isSingle)],
    rowAt: (i: number) => [idAt(i), ...place.valuesOf(pointsM[i]), ...valuesAt(i)],
  };
  const warnings = [...channel.warnings, ...table.warnings, ...field.warnings];
  const json = () => ({
    ...channelJson(channel, nuggetDb),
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
  const subtitle = channelText(channel, nuggetDb);
  const text = () => pointsText(title, subtitle, summaryText(summary), rows, flags);
  await deliver(flags, {
    json,
    text,
    warnings,
    files: pointFiles(rows, values, isSingle),
    figure: async () => (await import("./figures.js")).pointsFigure(title, subtitle, pointsM, values[0]),
  });
}
