import { grouped } from "@shadowfield/core/parts";
import { encodeCsv, POWER_UNITS } from "@shadowfield/io";
import { readPlainTable } from "@shadowfield/readings/parts";
import { printable } from "../kit/printable.js";
import { checkReport, deliver } from "../kit/report.js";
import {
  audited,
  findingText,
  inputPaths,
  type LinedFinding,
  readReadings,
  withLines,
} from "../kit/surveys.js";
import { tableAt } from "../kit/tables.js";
import { paragraphs } from "../kit/terminal.js";
import type { AuditFlags } from "./flags.js";

const level = (...names: string[]) => ({ header: `${names[0]}_dbm`, names, units: POWER_UNITS });

async function readResponse(path: string, { decimal }: AuditFlags) {
  const [bytes, options] = await tableAt(path, { decimal });
  return readPlainTable(bytes, { truth: level("true", "input"), shown: level("reading", "rssi") }, options);
}

export async function runAudit(path: string, flags: AuditFlags): Promise<void> {
  await checkReport(flags, [".json", ".csv"], [...inputPaths(path, flags), flags.response]);
  const readings = await readReadings(path, flags, "audit");
  const curve = flags.response === undefined ? undefined : await readResponse(flags.response, flags);
  const responseCurve =
    curve &&
    curve.lines
      .map((_, i) => [Number(curve.columns.truth?.[i]), Number(curve.columns.shown?.[i])])
      .sort(([a], [b]) => a - b);
  const found = audited(readings, flags, {
    averaging: flags.averaging,
    bandSpan: flags.band,
    responseCurve,
  });
  const findings = withLines(found, readings);
  const withStatus = (wanted: string) => findings.filter(({ status }) => status === wanted);
  const rows = readings.survey.rssDbm.length;
  const title = `Audit of the ${grouped(rows)} readings of ${printable(readings.source)}`;
  const section = (
    heading: string,
    own: readonly LinedFinding[],
    textOf: (finding: LinedFinding) => string,
  ) =>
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
          (finding) => `${printable(findingText(finding))}\n    Remedy: ${finding.remedy}`,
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
            findingText(finding),
            finding.remedy ?? "",
          ]),
        ),
    },
    figure: async () =>
      (await import("@shadowfield/plot/results")).auditFigure(readings.survey, found, {
        title,
        lines: readings.lines,
      }),
  });
}
