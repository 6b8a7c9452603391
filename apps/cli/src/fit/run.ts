import { grouped } from "@shadowfield/core/parts";
import { encodeCsv } from "@shadowfield/io";
import { writeAtomically } from "@shadowfield/io/parts/node";
import { modelFile } from "@shadowfield/survey";
import { FIGURE_EXTENSIONS } from "../kit/figures.js";
import { checkOutputs } from "../kit/files.js";
import { printable } from "../kit/printable.js";
import { deliver } from "../kit/report.js";
import { inputPaths, readReadings } from "../kit/surveys.js";
import { columnsText, paragraphs } from "../kit/terminal.js";
import { fitted } from "./fitted.js";
import type { FitFlags } from "./flags.js";

export async function runFit(path: string, flags: FitFlags): Promise<void> {
  const outputs = [
    { flag: "--out", path: flags.out, extensions: flags.nodes ? [".json"] : [".json", ".csv"] },
    { flag: "--plot", path: flags.plot, extensions: FIGURE_EXTENSIONS },
    { flag: "--report", path: flags.report, extensions: [".html", ".htm"] },
  ];
  await checkOutputs(outputs, inputPaths(path, flags));
  const readings = await readReadings(path, flags, "fit");
  const found = fitted(readings, flags);
  const { rssDbm } = readings.survey;
  const title = `Fit to the ${grouped(rssDbm.length)} readings of ${printable(readings.source)}`;
  const warnings = [...readings.warnings, ...found.warnings];
  await deliver(flags, {
    json: () => modelFile(found.model),
    text: () =>
      paragraphs(
        title,
        columnsText([["", "Value", "95 % interval"], ...found.parameters]),
        found.notes.join("\n"),
      ),
    warnings,
    files: {
      ".csv": () =>
        encodeCsv(
          ["line", "rss_dbm", "residual_db"],
          rssDbm.map((level, i) => [readings.lines[i], level, Number(found.survey?.residualsDb[i])]),
        ),
    },
    figure: async () =>
      (await import("@shadowfield/plot/results")).fitFigure(readings.survey, found.model, {
        title,
        lines: readings.lines,
      }),
  });
  if (flags.report)
    await writeAtomically(
      flags.report,
      (await import("./page.js")).reportPage(title, readings, found, warnings, flags),
    );
}
