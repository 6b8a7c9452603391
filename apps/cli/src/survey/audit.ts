import { encodeCsv, POWER_UNITS } from "@shadowfield/io";
import { type AuditOptions, auditSurvey } from "@shadowfield/survey";
import { readColumns } from "../positions.js";
import { naming } from "../refusals.js";
import { checkReport, deliver } from "../report.js";
import { grouped, linesText, paragraphs, printable } from "../terminal.js";
import type { AuditFlags } from "./commands.js";
import { inputPaths, type Readings, readReadings } from "./readings.js";

const MAX_LINES = 1000;
const level = (...names: string[]) => ({ header: `${names[0]}_dbm`, names, units: POWER_UNITS });

/** The findings, with the file's lines in place of indices. */
export function findingsOf(
  { input, lines, lostRows, source }: Readings,
  { sensitivity, power, frequency }: AuditFlags,
  more: AuditOptions = {},
) {
  const options = {
    sensitivityDbm: sensitivity,
    powerDbm: power,
    frequencyHz: frequency && 1e6 * frequency,
    lostRows,
    ...more,
  };
  return naming(source, () => auditSurvey(input, options)).map(({ rows, ...finding }) => ({
    ...finding,
    lines: [...new Set(rows.map((row) => lines[row]))].sort((a, b) => a - b).slice(0, MAX_LINES),
  }));
}

export type Findings = ReturnType<typeof findingsOf>;

export const summaryOf = ({ summary, lines }: Findings[number]) =>
  lines.length > 0 ? `${summary} See ${linesText(lines)}.` : summary;

export async function runAudit(path: string, flags: AuditFlags): Promise<void> {
  await checkReport(flags, [".json", ".csv"], [...inputPaths(path, flags), flags.response]);
  const readings = await readReadings(path, flags, "audit");
  const curve =
    flags.response === undefined
      ? undefined
      : await readColumns(
          flags.response,
          { truth: level("true", "input"), shown: level("reading", "rssi") },
          { decimal: flags.decimal },
        );
  const responseCurve =
    curve &&
    curve.lines
      .map((_, i) => [Number(curve.columns.truth?.[i]), Number(curve.columns.shown?.[i])])
      .sort(([a], [b]) => a - b);
  const findings = findingsOf(readings, flags, {
    averaging: flags.averaging,
    bandSpan: flags.band,
    responseCurve,
  });
  const withStatus = (wanted: string) => findings.filter(({ status }) => status === wanted);
  const rows = readings.input.rssDbm.length;
  const title = `Audit of the ${grouped(rows)} readings of ${printable(readings.source)}`;
  const section = (heading: string, own: Findings, textOf: (finding: Findings[number]) => string) =>
    own.length > 0 &&
    `${heading}\n${own.map((finding) => `  ${finding.check}: ${textOf(finding)}`).join("\n")}`;
  await deliver(flags, {
    json: () => ({ rows, findings }),
    text: () =>
      paragraphs(
        title,
        section(
          "Needs attention:",
          withStatus("warn"),
          (finding) => `${printable(summaryOf(finding))}\n    Remedy: ${finding.remedy}`,
        ),
        section("Passed:", withStatus("pass"), ({ summary }) => printable(summary)),
        section("Not assessable:", withStatus("not-assessable"), ({ summary }) => summary),
      ),
    warnings: [...readings.warnings, ...(curve?.warnings ?? [])],
    files: {
      ".csv": () =>
        encodeCsv(
          ["check", "status", "statistic", "summary", "remedy"],
          findings.map((finding) => [
            finding.check,
            finding.status,
            finding.statistic ?? NaN,
            summaryOf(finding),
            finding.remedy ?? "",
          ]),
        ),
    },
    figure: async () => (await import("./figures.js")).readingsFigure(title, readings, findings),
  });
}
