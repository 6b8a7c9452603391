import { counted, fixed, significant } from "@shadowfield/core/parts";
import {
  type FingerprintCalibration,
  type FingerprintFix,
  fingerprintLocator,
} from "@shadowfield/localization";
import { type Fingerprints, readFingerprints, type Truth } from "@shadowfield/readings";
import { refuseFlags, withFlagNames } from "../../kit/refusals.js";
import { filterOf, inputFile, optionalFile, tableAt } from "../../kit/tables.js";
import { progressBar } from "../../kit/terminal.js";
import { checkFixOutput, deliverFixes, truthFor } from "../output.js";
import type { FingerprintFlags } from "./flags.js";
import { FLAG_OF, optionsOf } from "./options.js";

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

/** The share of the scans with a true label that were given it. A floor counts only in the right building. */
function labelsRight(fixes: readonly FingerprintFix[], survey: Fingerprints["survey"], truth: Truth) {
  const [floors, buildings] = [survey.floors && truth.floors, survey.buildings && truth.buildings];
  const known = [...fixes.keys()].filter((i) => truth.truthsM[i]);
  const inBuilding = known.filter((i) => !buildings || buildings[i] === fixes[i].building);
  return {
    ...(buildings && { building: inBuilding.length / known.length }),
    ...(floors && { floor: inBuilding.filter((i) => floors[i] === fixes[i].floor).length / known.length }),
  };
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
  if (flags.method !== "auto" && flags.method !== "kriged")
    refuseFlags({ "--transmitters": flags.transmitters }, `the method ${flags.method} makes no maps`);
  const [bytes, reading] = await tableAt(path, flags, { levels: flags.levels, ignore: flags.ignore });
  const input = await readFingerprints(bytes, {
    ...reading,
    queries: await inputFile(flags.query),
    queryWhere: filterOf(flags.queryWhere),
    queriesHaveTruth: isOwnTruth,
    readings: await optionalFile(flags.readings),
    transmitters: await optionalFile(flags.transmitters),
  });
  const { survey, queries, transmitterIds: names } = input;
  const truth =
    input.truth ??
    (await truthFor(
      queries.map(({ id }) => id),
      input,
      flags,
    ));
  const options = await optionsOf(flags, input);
  if (!survey.senders)
    refuseFlags({ "--self-level": flags.selfLevel }, "the survey's ids do not name its transmitters");

  const bar = progressBar();
  const { locate, calibration } = withFlagNames({ ...FLAG_OF, pointsM: input.source }, () =>
    fingerprintLocator(survey, { ...options, onProgress: bar.update }),
  );
  const fixes = queries.map(({ rssDbm }, done) => {
    bar.update({ stage: "queries", done, total: queries.length });
    return locate(rssDbm);
  });
  bar.clear();

  const right = truth ? labelsRight(fixes, survey, truth) : {};
  await deliverFixes(flags, {
    title: `${counted(queries.length, "scan")} located by ${counted(names.length, "transmitter")}`,
    details: [
      ...calibrationText(calibration, survey.pointsM.length),
      ...(survey.senders
        ? ["The survey's ids name its transmitters, so each row is what the others hear of that one."]
        : []),
      ...Object.entries(right).map(
        ([label, share]) => `The ${label} is right for ${fixed(100 * share, 1)} % of the scans.`,
      ),
    ],
    fixes: fixes.map(({ floor, building, ...fix }, i) => ({
      ...fix,
      id: queries[i].id,
      extras: { ...(survey.buildings && { building }), ...(survey.floors && { floor }) },
    })),
    stations: {
      role: "survey",
      pointsM: [...new Map(survey.pointsM.map((at) => [String(at), at])).values()],
    },
    truthsM: truth?.truthsM,
    projection: input.projection,
    json: {
      ...calibration,
      transmitters: names,
      ...(Object.keys(right).length > 0 && { labelsRight: right }),
    },
    warnings: [input, truth, options.shadowing].flatMap((part) => part?.warnings ?? []),
  });
}
