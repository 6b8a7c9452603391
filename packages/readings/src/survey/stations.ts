import { InputError, type Point } from "@shadowfield/core";
import { describeValue, grouped, suggestName, unlessRefused } from "@shadowfield/core/parts";
import type { Projection } from "@shadowfield/io/geo";
import { groupedBy } from "@shadowfield/numerics/parts";
import type { InputFile } from "../api.js";
import { readPlacedColumns } from "../places/places.js";
import { required, STATION_ID } from "../table/headers.js";
import { requireDistinct } from "../table/ids.js";
import { forSecondFile, optionError, type Settings } from "../table/options.js";
import type { SurveyReadings } from "./api.js";
import type { SurveySettings } from "./options.js";

/** The positions in a table of transmitters or nodes, by their ids. */
export async function readNamedPlaces(file: InputFile, settings: Settings) {
  const own = { ...forSecondFile(file, settings), columns: {} };
  const { texts, lines, pointsM, ...table } = await readPlacedColumns(
    file.bytes,
    { id: required(STATION_ID) },
    own,
  );
  const { id: ids = [] } = texts;
  requireDistinct(ids, lines, file.source);
  return { ...table, places: new Map(ids.map((id, i) => [id, pointsM[i]])) };
}

/** The transmitter is given in the survey's own coordinates. One that is far off, and would be near with its axes swapped, is refused. */
export function transmitterAt(
  [first, second, ...height]: readonly number[],
  pointsM: readonly Point[],
  projection: Projection | undefined,
  { source, describeOption }: Settings,
  warnings: string[],
): Point {
  const subject = `${source}: ${describeOption("transmitter")} ${first},${second}`;
  const [given, swapped] = [
    [first, second],
    [second, first],
  ].map(([a, b]) => (projection ? unlessRefused(() => projection.toMetres(a, b)) : [a, b]));
  const gapOf = (point: Point | null) =>
    point
      ? pointsM.reduce((least, [x, y]) => Math.min(least, Math.hypot(x - point[0], y - point[1])), Infinity)
      : Infinity;
  if (gapOf(given) > 2e4 && gapOf(swapped) < gapOf(given) / 20)
    throw new InputError(
      `${subject} is far from every reading, and ${second},${first} is near them. Give it as ${projection ? "LAT,LON" : "X,Y"}, or check that the table's columns are not swapped.`,
      { path: ["transmitter"] },
    );
  if (!given)
    throw new InputError(
      `${subject} is far from every reading. They are in degrees, so give it as LAT,LON.`,
      { path: ["transmitter"] },
    );
  if (gapOf(given) > 2e5)
    warnings.push(
      `The transmitter is ${grouped(Math.round(gapOf(given) / 1000))} km from the nearest reading. Check that both are in the same coordinates.`,
    );
  return [...given, ...height];
}

/** Gives readings between named nodes their lengths, and sorts them into networks. */
export async function withNodes(
  readings: SurveyReadings,
  networkNames: readonly string[] | undefined,
  settings: SurveySettings,
): Promise<SurveyReadings> {
  const { survey, attributes, source, lines } = readings;
  const { nodes: file, powerDbm } = settings;
  if (!file) return readings;
  if (!attributes.fromIds || !attributes.toIds)
    throw optionError(
      settings,
      "nodes",
      ` needs readings between nodes, and ${source} has no columns a and b.`,
    );
  const { places, projection, warnings } = await readNamedPlaces(file, settings);
  const [ids, nodesM] = [[...places.keys()], [...places.values()]];
  const indices = new Map(ids.map((id, k) => [id, k]));
  const [from, to] = [attributes.fromIds, attributes.toIds].map((ends) =>
    ends.map((id, i) => {
      if (indices.has(id)) return Number(indices.get(id));
      throw new InputError(
        `${source}, line ${lines[i]}: the node ${describeValue(id)} is not in ${file.source}. ${suggestName(id, ids.slice(0, 30))}`,
      );
    }),
  );
  const distancesM = from.map((a, i) => Math.hypot(...nodesM[a].map((x, axis) => x - nodesM[to[i]][axis])));
  const networks = [...groupedBy(from.keys(), (i) => networkNames?.[i]).values()].map((own) => ({
    nodesM,
    links: own.map((i) => ({ a: from[i], b: to[i], rssDbm: survey.rssDbm[i] - powerDbm })),
  }));
  return {
    ...readings,
    survey: { ...survey, distancesM },
    ...{ networks, projection, epsg: projection?.epsg ?? readings.epsg },
    warnings: [...readings.warnings, ...warnings],
  };
}
