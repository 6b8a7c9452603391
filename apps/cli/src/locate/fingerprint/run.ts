import { InputError } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import {
  type FingerprintCalibration,
  type FingerprintFix,
  fingerprintLocator,
} from "@shadowfield/localization";
import { refuseFlags, withFlagNames } from "../../refusals.js";
import { counted, fixed, progressBar, significant } from "../../terminal.js";
import { checkFixOutput, deliverFixes } from "../output.js";
import { readTruth, requireOneFrame } from "../truth.js";
import type { FingerprintFlags } from "./command.js";
import { listed } from "./levels.js";
import { FLAG_OF, optionsOf, transmittersOf } from "./options.js";
import { joinedReadings, labelOf, type Scans, scansOf } from "./scans.js";
import { LABELS, readPlacedTable, readQueryTable, readReadingsTable } from "./table.js";

/** The levels of one scan, in the order of `names`. */
function fingerprintsOf({ levels, source }: Scans, names: readonly string[]): (scan: number) => Float64Array {
  const columns = names.map((name) => levels.get(name));
  for (const [name, column] of levels) {
    const wild = column.find((level) => Math.abs(level) > 1000);
    if (wild !== undefined)
      throw new InputError(
        `${source}: ${describeValue(name)} holds ${wild}, which is no level in dBm. Name it with --missing, or leave the column out with --ignore.`,
      );
  }
  return (scan) => new Float64Array(columns.length).map((_, k) => columns[k]?.[scan] ?? NaN);
}

function calibrationText({ method, settings, heldOut }: FingerprintCalibration, scans: number): string[] {
  const values = Object.entries(settings).map(([name, value]) => {
    const [, words, unit] = /^(.+?)(Dbm|Db|M)?$/.exec(name) ?? [];
    const spaced = words.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    return `${spaced} ${significant(value, 3)}${{ Dbm: " dBm", Db: " dB", M: " m" }[unit] ?? ""}`;
  });
  return [
    heldOut
      ? `Method ${method}, on a survey of ${counted(scans, "scan")}. Mean error on places held out: ${significant(heldOut.meanM, 3)} m.`
      : `Method ${method}. No place held out of the survey could be located, so there are no ellipses.`,
    ...(values.length > 0 ? [`Settings: ${values.join(", ")}.`] : []),
  ];
}

async function truthOf(queries: Scans, survey: Scans, flags: FingerprintFlags) {
  if (flags.truth === flags.query) {
    requireOneFrame(queries, survey.projection, flags);
    return { truthsM: queries.pointsM, floors: queries.floors, buildings: queries.buildings, warnings: [] };
  }
  const ids = Array.from({ length: queries.count }, (_, i) => queries.ids?.[i]);
  const { truthsM, textsOf, warnings } = await readTruth(ids, survey.projection, flags, LABELS);
  const [floors, buildings] = ["floor", "building"].map((key) =>
    textsOf(key)?.map((cell) => cell && labelOf(cell)),
  );
  return { truthsM, floors, buildings, warnings };
}

/** The share of the scans with a true label that were given it. A floor counts only in the right building. */
function labelsRight(
  fixes: readonly FingerprintFix[],
  survey: Scans,
  truth: Awaited<ReturnType<typeof truthOf>>,
) {
  const [floors, buildings] = [survey.floors && truth.floors, survey.buildings && truth.buildings];
  const known = [...fixes.keys()].filter((i) => truth.truthsM?.[i]);
  const inBuilding = known.filter((i) => !buildings || buildings[i] === fixes[i].building);
  return {
    ...(buildings && { building: inBuilding.length / known.length }),
    ...(floors && { floor: inBuilding.filter((i) => floors[i] === fixes[i].floor).length / known.length }),
  };
}

/** Ids that name the transmitters mark access points that survey each other. Mere numbers may do so by chance, and need more to go on. */
function isMutualSurvey({ ids, levels }: Scans): boolean {
  if (!ids?.every((id) => levels.has(id))) return false;
  const ownLevels = new Set(ids.map((id, scan) => levels.get(id)?.[scan]));
  return ids.some((id) => /\D/.test(id)) || (new Set(ids).size === levels.size && ownLevels.size === 1);
}

function mismatchWarnings(survey: Scans, queries: Scans, isWide: boolean): string[] {
  const onlyIn = (one: Scans, other: Scans) =>
    [...one.levels.keys()].filter((name) => !other.levels.has(name));
  const [unknown, absent] = [onlyIn(queries, survey), isWide ? onlyIn(survey, queries) : []];
  return [
    unknown.length > 0 &&
      `${queries.source} has ${counted(unknown.length, "transmitter")} that the survey lacks, and so cannot use: ${listed(unknown)}.`,
    absent.length > 0 &&
      `${queries.source} has no column for ${listed(absent)}, which counts as not heard. --ignore leaves out a transmitter that is gone.`,
  ].filter((warning) => warning !== false);
}

export async function runFingerprint(path: string, flags: FingerprintFlags): Promise<void> {
  const isOwnTruth = flags.truth === flags.query;
  await checkFixOutput({ ...flags, truth: isOwnTruth ? undefined : flags.truth }, [
    path,
    flags.query,
    flags.readings,
    flags.transmitters,
    flags.model,
  ]);
  const readings =
    flags.readings === undefined
      ? undefined
      : joinedReadings(await readReadingsTable(flags.readings, flags), flags);
  const survey = await scansOf(await readPlacedTable(path, flags), path, flags, readings);
  const names = [...survey.levels.keys()];
  if (names.length === 0)
    throw new InputError(`${survey.source} holds no reading. Check --missing, --levels and --ignore.`);
  const table = await (isOwnTruth
    ? readPlacedTable(flags.query, flags)
    : readQueryTable(flags.query, names, flags));
  const queries = await scansOf(table, flags.query, flags, readings, survey);
  const truth = await truthOf(queries, survey, flags);
  const { options, warnings } = await optionsOf(flags, survey);
  const placed = await transmittersOf(survey, flags);
  const isMutual = isMutualSurvey(survey);
  if (!isMutual)
    refuseFlags({ "--self-level": flags.selfLevel }, "the survey's ids do not name its transmitters");
  const [surveyed, asked] = [fingerprintsOf(survey, names), fingerprintsOf(queries, names)];

  const bar = progressBar();
  const { locate, calibration } = withFlagNames({ ...FLAG_OF, pointsM: survey.source }, () =>
    fingerprintLocator(
      {
        pointsM: survey.pointsM,
        rssDbm: survey.pointsM.map((_, scan) => surveyed(scan)),
        transmittersM: placed.transmittersM,
        floors: survey.floors,
        buildings: survey.buildings,
        senders: isMutual ? survey.ids?.map((id) => names.indexOf(id)) : undefined,
      },
      { ...options, onProgress: bar.update },
    ),
  );
  const fixes = Array.from({ length: queries.count }, (_, scan) => {
    bar.update({ stage: "queries", done: scan, total: queries.count });
    return locate(asked(scan));
  });
  bar.clear();

  const right = labelsRight(fixes, survey, truth);
  await deliverFixes(flags, {
    title: `${counted(queries.count, "scan")} located by ${counted(names.length, "transmitter")}`,
    details: [
      ...calibrationText(calibration, survey.count),
      ...(isMutual
        ? ["The survey's ids name its transmitters, so each row is what the others hear of that one."]
        : []),
      ...Object.entries(right).map(
        ([label, share]) => `The ${label} is right for ${fixed(100 * share, 1)} % of the scans.`,
      ),
    ],
    fixes: fixes.map(({ floor, building, ...fix }, i) => ({
      ...fix,
      id: queries.ids?.[i],
      extras: { ...(survey.buildings && { building }), ...(survey.floors && { floor }) },
    })),
    stations: {
      role: "survey",
      pointsM: [...new Map(survey.pointsM.map((at) => [String(at), at])).values()],
    },
    truthsM: truth.truthsM,
    projection: survey.projection,
    json: {
      ...calibration,
      transmitters: names,
      ...(Object.keys(right).length > 0 && { labelsRight: right }),
    },
    warnings: [
      ...(readings?.warnings ?? []),
      ...survey.warnings,
      ...queries.warnings,
      ...mismatchWarnings(survey, queries, !readings && !table.columns.rss),
      ...truth.warnings,
      ...placed.warnings,
      ...warnings,
    ],
  });
}
