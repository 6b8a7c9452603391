import { InputError } from "@shadowfield/core";
import { counted, describeValue, listed, someOf } from "@shadowfield/core/parts";
import type { InputFile } from "../api.js";
import { requireOneFrame } from "../places/coordinates.js";
import { readBeside } from "../places/places.js";
import { required, STATION_ID } from "../table/headers.js";
import { requireDistinct } from "../table/ids.js";
import { forSecondFile, type Settings } from "../table/options.js";
import type { FingerprintReadingOptions, Fingerprints } from "./api.js";
import { fingerprintSettings } from "./options.js";
import { joinedReadings, type Scans, scansOf } from "./scans.js";
import { readPlacedTable, readQueryTable, readReadingsTable } from "./tables.js";

/** The levels of each scan, in the order of `names`. */
function fingerprintsOf(
  { levels, source, count }: Scans,
  names: readonly string[],
  { describeOption }: Settings,
): Float64Array[] {
  const columns = names.map((name) => levels.get(name));
  for (const [name, column] of levels) {
    const wild = column.find((level) => Math.abs(level) > 1000);
    if (wild !== undefined)
      throw new InputError(
        `${source}: ${describeValue(name)} holds ${wild}, which is no level in dBm. Name it with ${describeOption("missing")}, or leave the column out with ${describeOption("ignore")}.`,
      );
  }
  return Array.from({ length: count }, (_, scan) =>
    new Float64Array(columns.length).map((_, k) => columns[k]?.[scan] ?? NaN),
  );
}

/** Ids that name the transmitters mark access points that survey each other. Mere numbers may do so by chance, and need more to go on. */
function isMutualSurvey({ ids, levels }: Scans): boolean {
  if (!ids?.every((id) => levels.has(id))) return false;
  const ownLevels = new Set(ids.map((id, scan) => levels.get(id)?.[scan]));
  return ids.some((id) => /\D/.test(id)) || (new Set(ids).size === levels.size && ownLevels.size === 1);
}

function mismatchWarnings(
  survey: Scans,
  queries: Scans,
  isWide: boolean,
  { describeOption }: Settings,
): string[] {
  const { source, unknown, levels } = queries;
  const absent = isWide ? [...survey.levels.keys()].filter((name) => !levels.has(name)) : [];
  return [
    unknown.length > 0 &&
      `${source} has ${counted(unknown.length, "transmitter")} that the survey lacks, and so cannot use: ${someOf(unknown)}.`,
    absent.length > 0 &&
      `${source} has no column for ${someOf(absent)}, which counts as not heard. ${describeOption("ignore")} leaves out a transmitter that is gone.`,
  ].filter((warning) => warning !== false);
}

/** The transmitters' places, in the order of the survey's. */
async function placesOf(file: InputFile, survey: Scans, settings: Settings) {
  const names = [...survey.levels.keys()];
  const table = await readBeside(
    file.bytes,
    { id: required(STATION_ID) },
    forSecondFile(file, settings),
    survey,
  );
  const { id: ids = [] } = table.texts;
  requireDistinct(ids, table.lines, file.source);
  const transmittersM = names.map((name) => table.pointsM[ids.indexOf(name)] ?? null);
  if (transmittersM.some(Boolean)) return { transmittersM, warnings: table.warnings };
  throw new InputError(
    `${file.source} names none of the survey's transmitters, such as ${describeValue(names[0])}.`,
  );
}

/**
 * Reads a survey of scans at known places, and the scans to locate by it. Either is wide, with a column for each
 * transmitter, or long, with a row for each reading.
 * @example
 * const encode = (text) => new TextEncoder().encode(text);
 * const queries = { source: "test.csv", bytes: encode("b,a\n-66,-48\n") };
 * (await readFingerprints(encode("x,y,a,b\n0,0,-40,-70\n10,0,-70,-40\n"), { queries })).queries[0].rssDbm; // [-48, -66]
 */
export async function readFingerprints(
  bytes: Uint8Array,
  options: FingerprintReadingOptions,
): Promise<Fingerprints> {
  const settings = fingerprintSettings(options);
  const { source, queries: file, readings: joined, queriesHaveTruth, describeOption } = settings;
  const ofReadings = joined && { ...settings, source: joined.source, where: undefined };
  const readings =
    joined && ofReadings && joinedReadings(await readReadingsTable(joined.bytes, ofReadings), ofReadings);
  const survey = await scansOf(readPlacedTable(bytes, settings), settings, readings);
  const names = [...survey.levels.keys()];
  if (names.length === 0)
    throw new InputError(
      `${source} holds no reading. Check ${listed(["missing", "levels", "ignore"].map((option) => describeOption(option)))}.`,
    );
  const ofQueries = {
    ...settings,
    source: file.source,
    where: settings.queryWhere,
    queryWhere: settings.where,
  };
  const table = queriesHaveTruth
    ? readPlacedTable(file.bytes, ofQueries, "queryWhere")
    : await readQueryTable(file.bytes, names, ofQueries);
  const queries = await scansOf(table, ofQueries, readings, survey);
  if (queriesHaveTruth) requireOneFrame(queries, Boolean(survey.projection), "the other positions", settings);
  const placed = settings.transmitters && (await placesOf(settings.transmitters, survey, settings));
  const { pointsM, floors, buildings, projection } = survey;
  return {
    ...{ source, projection, transmitterIds: names },
    survey: {
      ...{ pointsM, floors, buildings, transmittersM: placed?.transmittersM },
      rssDbm: fingerprintsOf(survey, names, settings),
      senders: isMutualSurvey(survey) ? survey.ids?.map((id) => names.indexOf(id)) : undefined,
    },
    queries: fingerprintsOf(queries, names, settings).map((rssDbm, scan) => ({
      id: queries.ids?.[scan],
      rssDbm,
    })),
    truth: queriesHaveTruth
      ? { truthsM: queries.pointsM, floors: queries.floors, buildings: queries.buildings, warnings: [] }
      : undefined,
    warnings: [
      ...(readings?.warnings ?? []),
      ...survey.warnings,
      ...queries.warnings,
      ...mismatchWarnings(survey, queries, !readings && !table.columns.rss, settings),
      ...(placed?.warnings ?? []),
    ],
  };
}
