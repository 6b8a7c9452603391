// What audit, fit and predict share.
import { linesText, naming } from "@shadowfield/core/parts";
import type { ChannelModel } from "@shadowfield/model";
import { readSurvey, type SurveyOptions, type SurveyReadings } from "@shadowfield/readings";
import { type AuditOptions, auditSurvey, type Finding, type SurveyFit } from "@shadowfield/survey";
import type { ReadingFlags } from "./survey-flags.js";
import { optionalFile, tableAt } from "./tables.js";

const MAX_LINES = 1000;

export const inputPaths = (path: string, { join, transmitters, nodes }: ReadingFlags) => [
  path,
  join,
  transmitters,
  nodes,
];

export async function readReadings(
  path: string,
  flags: ReadingFlags,
  purpose: SurveyOptions["purpose"],
  model?: ChannelModel,
) {
  const { transmitter, wide, matrix, levels, ignore, power: powerDbm, sensitivity: sensitivityDbm } = flags;
  const own = { transmitter, wide, matrix, levels, ignore, powerDbm, sensitivityDbm, purpose, model };
  const [bytes, options] = await tableAt(path, flags, own);
  return readSurvey(bytes, {
    ...options,
    join: await optionalFile(flags.join),
    transmitters: await optionalFile(flags.transmitters),
    nodes: await optionalFile(flags.nodes),
  });
}

export function audited(
  { survey, attributes, lostRows, source }: SurveyReadings,
  { sensitivity, power, frequency }: ReadingFlags,
  more: AuditOptions = {},
): readonly Finding[] {
  const options = {
    sensitivityDbm: sensitivity,
    powerDbm: power,
    frequencyHz: frequency && 1e6 * frequency,
    lostRows,
    ...more,
  };
  return naming(source, () => auditSurvey({ ...survey, ...attributes }, options));
}

/** The findings, with the file's lines in place of indices. */
export const withLines = (findings: readonly Finding[], { lines }: SurveyReadings) =>
  findings.map(({ rows, ...finding }) => ({
    ...finding,
    lines: [...new Set(rows.map((row) => lines[row]))].sort((a, b) => a - b).slice(0, MAX_LINES),
  }));

export type LinedFinding = ReturnType<typeof withLines>[number];

export const findingText = ({ summary, lines }: LinedFinding) =>
  lines.length > 0 ? `${summary} See ${linesText(lines)}.` : summary;

/** A fit's own warnings, and those that need the file or a flag. */
export function fitWarnings(
  { survey, source, lines }: SurveyReadings,
  { warnings, fit }: SurveyFit,
): string[] {
  const outlierLines = fit.outliers?.map((row) => lines[row]) ?? [];
  return [
    ...warnings,
    ...((survey.distancesM ?? survey.transmitterM ?? survey.transmitters)
      ? []
      : ["To fit the path loss, give --transmitter, or a column distance_m."]),
    ...(outlierLines.length > 0
      ? [
          `${source}: set aside ${outlierLines.length} readings that their neighbours contradict, on ${linesText(outlierLines)}.`,
        ]
      : []),
  ];
}
