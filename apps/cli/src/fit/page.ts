import { gridCells, gridOver } from "@shadowfield/io";
import { fitPanels, predictionPanels } from "@shadowfield/plot/parts";
import type { SurveyReadings } from "@shadowfield/readings";
import { radioMap } from "@shadowfield/survey";
import { audited, findingText, withLines } from "../kit/surveys.js";
import type { Fitted } from "./fitted.js";
import type { FitFlags } from "./flags.js";

const MAP_CELLS = 100;
const STATUS = { warn: "Needs attention", pass: "Passed", "not-assessable": "Not assessable" };

const STYLE = `
  body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white; max-width: 1160px; margin: 2em auto; padding: 0 1em; }
  h1 { font-size: 1.5em; overflow-wrap: anywhere; }
  h2 { font-size: 1.2em; margin-top: 2em; }
  table { border-collapse: collapse; }
  th, td { text-align: left; vertical-align: top; padding: 0.3em 1.2em 0.3em 0; border-bottom: 1px solid #dddddd; }
  body > svg { display: inline-block; max-width: 100%; height: auto; vertical-align: top; margin-bottom: 1em; }`;

const escaped = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const row = (cells: readonly string[], tag: string) =>
  `<tr>${cells.map((cell) => `<${tag}>${escaped(cell)}</${tag}>`).join("")}</tr>`;
const table = (header: readonly string[], rows: readonly (readonly string[])[]) =>
  `<table>${row(header, "th")}\n${rows.map((cells) => row(cells, "td")).join("\n")}</table>`;
const section = (heading: string, parts: readonly string[]) =>
  parts.length > 0 ? `<h2>${escaped(heading)}</h2>\n${parts.join("\n")}` : "";

function mapSection(readings: SurveyReadings, { survey }: Fitted, robust: boolean | undefined): string {
  if (!survey || !readings.survey.pointsM) return "";
  const grid = gridOver(readings.survey.pointsM, { cells: MAP_CELLS });
  const { id } = survey.transmitters[0];
  const found = radioMap(readings.survey, survey, { robust }).predict(gridCells(grid), {
    transmitterIds: id ?? undefined,
  });
  return section(id === null ? "Map" : `Map for ${id}`, predictionPanels(found, grid));
}

/** One page that needs no other file and runs no script. */
export function reportPage(
  title: string,
  readings: SurveyReadings,
  found: Fitted,
  warnings: readonly string[],
  flags: FitFlags,
): string {
  const order = Object.keys(STATUS);
  const findings = withLines(audited(readings, flags), readings).sort(
    (a, b) => order.indexOf(a.status) - order.indexOf(b.status),
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${escaped(title)}</title>
<style>${STYLE}
</style>
<h1>${escaped(title)}</h1>
${table(["Parameter", "Value", "95 % interval"], found.parameters)}
${found.notes.map((note) => `<p>${escaped(note)}</p>`).join("\n")}
${section(
  "Warnings",
  warnings.map((warning) => `<p>${escaped(warning)}</p>`),
)}
${section("Fit and residuals", fitPanels(readings.survey, found.model, { lines: readings.lines }))}
${mapSection(readings, found, flags.robust)}
${section("Audit", [
  table(
    ["Check", "Outcome", "Finding", "Remedy"],
    findings.map((finding) => [
      finding.check,
      STATUS[finding.status],
      findingText(finding),
      finding.status === "warn" ? String(finding.remedy) : "",
    ]),
  ),
])}
</html>
`;
}
