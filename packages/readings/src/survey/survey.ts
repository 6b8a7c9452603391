import { InputError } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import type { Projection } from "@shadowfield/io/geo";
import { matrixLinks } from "../levels/matrix.js";
import { projected, requireOneFrame } from "../places/coordinates.js";
import { optionError } from "../table/options.js";
import { secondsOf } from "../table/times.js";
import type { SurveyOptions, SurveyReadings } from "./api.js";
import { type Level, usableLevels } from "./levels.js";
import { type SurveySettings, surveySettings } from "./options.js";
import { type Attribute, readSheet, type Sheet } from "./sheet.js";
import { readNamedPlaces, transmitterAt, withNodes } from "./stations.js";

/** A column of numbers with a cell that is none is left out. */
function attributesOf(sheet: Sheet, levels: readonly Level[]) {
  const ofLevels = (cells: readonly string[] | undefined) => cells && levels.map(({ row }) => cells[row]);
  const texts = (key: Attribute) => ofLevels(sheet.attribute(key));
  function numbers(key: Attribute): number[] | undefined {
    const values = texts(key)?.map(secondsOf);
    return values?.every(Number.isFinite) ? values : undefined;
  }
  return {
    fromIds: ofLevels(sheet.table.texts.a),
    toIds: ofLevels(sheet.table.texts.b),
    timesS: numbers("time"),
    channels: texts("channel"),
    bearingsDeg: numbers("bearing"),
    conditions: texts("condition"),
    samples: numbers("samples"),
    networks: texts("network"),
  };
}

function fromMatrix(bytes: Uint8Array, settings: SurveySettings): Promise<SurveyReadings> {
  const { links, warnings } = matrixLinks(bytes, settings);
  const readings = {
    source: settings.source,
    survey: { rssDbm: links.map(({ rssDbm }) => rssDbm) },
    attributes: { fromIds: links.map(({ a }) => a), toIds: links.map(({ b }) => b) },
    lines: links.map(({ line }) => line),
    lostRows: 0,
    epsg: settings.epsg ?? null,
    warnings,
  };
  return withNodes(readings, undefined, settings);
}

/** Each reading's transmitter. Without their positions, a column of names may as well name the points. */
function transmitterIdsOf(
  levels: readonly Level[],
  areKnown: boolean,
  settings: SurveySettings,
  warnings: string[],
) {
  const { source, transmitter, wide, columns, describeOption } = settings;
  const ids = levels[0].id === undefined ? undefined : levels.map(({ id }) => String(id));
  if (!transmitter && (areKnown || wide || "transmitter" in columns)) return ids;
  const distinct = new Set(ids).size;
  if (distinct > 1 && distinct < levels.length / 5)
    warnings.push(
      `${source} names ${distinct} transmitters or sites, such as ${describeValue(ids?.[0])}, and they were taken as one. Choose one with ${describeOption("where")}, or give ${describeOption("transmitters")} or ${describeOption("columns.transmitter", "HEADER")}.`,
    );
  return undefined;
}

/** A model's transmitters are in the metres of its own survey, which must be those of these readings. */
function requireFrameOfModel(projection: Projection | undefined, settings: SurveySettings): void {
  const { source, model, epsg, transmitter, transmitters, describeOption } = settings;
  if (!model?.pathLoss || transmitter || transmitters) return;
  if (projection && !model.epsg)
    throw new InputError(
      `${source} is in degrees, and the transmitter of the model is not. Give it with ${describeOption("transmitter", "LAT,LON")}.`,
    );
  if (epsg !== undefined && model.epsg && epsg !== model.epsg)
    throw optionError(
      settings,
      "epsg",
      ` is EPSG:${epsg}, but the model's transmitter is in EPSG:${model.epsg}. Leave it out.`,
    );
}

/**
 * Reads a survey of signal strengths: a long table with a row for each reading, a wide one with a column for each
 * transmitter, or a matrix between nodes. Rows without a place or a reading are skipped, and a warning counts them.
 * @example
 * const bytes = new TextEncoder().encode("Latitude,Longitude,RSSI\n48.14,11.58,-81\n48.15,11.58,-97\n0,0,-90\n");
 * (await readSurvey(bytes, { transmitter: [48.137, 11.575] })).survey.rssDbm; // [-81, -97]
 */
export async function readSurvey(bytes: Uint8Array, options: SurveyOptions = {}): Promise<SurveyReadings> {
  const settings = surveySettings(options);
  const { source, transmitter, transmitters: file, model } = settings;
  if (transmitter && file)
    throw optionError(
      settings,
      "transmitter",
      ` stands in for ${settings.describeOption("transmitters")}. Give one.`,
    );
  if (settings.matrix) return fromMatrix(bytes, settings);
  const sheet = readSheet(bytes, settings);
  const { columns, table, warnings } = sheet;
  const epsg = settings.epsg ?? model?.epsg ?? undefined;
  const stations = file && (await readNamedPlaces(file, { ...settings, epsg }));
  if (stations && (columns.x || columns.lat || !columns.distance))
    requireOneFrame(stations, Boolean(columns.lat), "the readings", settings);
  const modelIds = model?.transmitters?.flatMap(({ id }) => id ?? []);
  const knownIds = stations ? [...stations.places.keys()] : modelIds?.length ? modelIds : undefined;
  const { levels, lostRows } = usableLevels(sheet, settings, knownIds);
  const lines = levels.map(({ row }) => table.lines[row]);
  const picked = Object.fromEntries(
    Object.entries(columns).map(([key, values]) => [
      key,
      Float64Array.from(levels, ({ row }) => Number(values?.[row])),
    ]),
  );
  const places =
    (picked.x ?? picked.lat) &&
    (await projected(picked, lines, { ...settings, epsg: epsg ?? stations?.projection?.epsg }));
  if (transmitter && !places)
    throw optionError(
      settings,
      "transmitter",
      ` needs the readings' positions, and ${source} has none. Leave it out.`,
    );
  const survey = {
    rssDbm: levels.map(({ rssDbm }) => rssDbm),
    pointsM: places?.pointsM,
    distancesM: picked.distance,
    transmitterIds: transmitterIdsOf(levels, knownIds !== undefined, settings, warnings),
    transmitterM:
      transmitter && transmitterAt(transmitter, places.pointsM, places.projection, settings, warnings),
    transmitters: stations && [...stations.places].map(([id, positionM]) => ({ id, positionM })),
  };
  const { networks, ...attributes } = attributesOf(sheet, levels);
  warnings.push(...(places?.warnings ?? []), ...(stations?.warnings ?? []));
  const { projection } = places ?? {};
  requireFrameOfModel(projection, settings);
  const readings = { source, survey, attributes, lines, lostRows, projection, warnings };
  return withNodes({ ...readings, epsg: projection?.epsg ?? epsg ?? null }, networks, settings);
}
