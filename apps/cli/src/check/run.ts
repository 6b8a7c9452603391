import { encodeCsv, encodeJson } from "@shadowfield/io";
import { writeAtomically } from "@shadowfield/io/parts/node";
import { parametersText } from "../kit/correlation-text.js";
import { writeFigure } from "../kit/figures.js";
import { extensionOf } from "../kit/files.js";
import { checkReport } from "../kit/report.js";
import { loadSubject, type MatrixSubject, type ModelSubject, subjectArgument } from "../kit/subject.js";
import { warn } from "../kit/terminal.js";
import type { CheckFlags } from "./flags.js";
import { matrixHeadline, matrixReport, modelHeadline, modelReport } from "./report.js";
import { type MatrixResult, matrixResult, type ModelResult, modelResult } from "./result.js";

const EXIT_DISPROVED = 1;

/** Only the header if there is no witness. `check --positions` reads it back. */
function witnessCsv(result: MatrixResult | ModelResult): Iterable<Uint8Array> {
  const weights = result.witness?.weights ?? [];
  if (result.subject === "matrix")
    return encodeCsv(
      ["row", "weight"],
      weights.map((weight, i) => [result.labels?.[i] ?? i + 1, weight]),
    );
  const points = result.witness?.points ?? [];
  const axes = ["x_m", "y_m", "z_m"].slice(0, points[0]?.length ?? 2);
  return encodeCsv(
    [...axes, "weight"],
    points.map((point, i) => [...point, weights[i]]),
  );
}

function checked(subject: MatrixSubject | ModelSubject, flags: CheckFlags) {
  const figures = () => import("@shadowfield/plot/results");
  if ("rows" in subject) {
    const result = matrixResult(subject, flags);
    return {
      result,
      report: matrixReport(subject.name, result),
      figure: async () =>
        (await figures()).matrixCheckFigure(
          subject.rows,
          { eigenvalues: result.eigenvalues, weights: result.witness?.weights ?? null },
          { title: matrixHeadline(subject.name, result), subtitle: result.reason },
        ),
    };
  }
  const result = modelResult(subject, flags);
  return {
    result,
    report: modelReport(subject.name, result),
    figure: async () =>
      (await figures()).correlationFigure(subject.model, {
        title: modelHeadline(subject.name, result),
        subtitle: [result.correlation && parametersText(result.correlation), result.reason]
          .filter(Boolean)
          .join(". "),
        witness: result.witness,
        eigenvalues: result.layout?.eigenvalues,
      }),
  };
}

export async function runCheck(given: string | undefined, flags: CheckFlags): Promise<void> {
  const { out, plot } = flags;
  const argument = subjectArgument(given, flags);
  await checkReport(flags, [".json", ".csv"], [argument, flags.positions]);
  const { result, report, figure } = checked(await loadSubject(argument, flags), flags);
  process.stdout.write(flags.json ? encodeJson(result) : report);
  warn(result.warnings);
  if (out) await writeAtomically(out, extensionOf(out) === ".json" ? encodeJson(result) : witnessCsv(result));
  if (plot) await writeFigure(plot, await figure());
  if (flags.strict && result.feasible === false) process.exitCode = EXIT_DISPROVED;
}
