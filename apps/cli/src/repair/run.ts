import { InputError } from "@shadowfield/core";
import { naming, significant } from "@shadowfield/core/parts";
import { checkModel, correlationMatrix, correlationModel } from "@shadowfield/correlation";
import { encodeCsv, encodeJson, encodeNpy } from "@shadowfield/io";
import { sourceName, writeAtomically } from "@shadowfield/io/parts/node";
import { type Repair, repairCorrelation } from "@shadowfield/linalg";
import { jsonOfModel, matrixText, neighbourText, SPACES } from "../kit/correlation-text.js";
import { writeFigure } from "../kit/figures.js";
import { extensionOf } from "../kit/files.js";
import { printable } from "../kit/printable.js";
import { refuseFlags } from "../kit/refusals.js";
import { checkReport } from "../kit/report.js";
import { loadSubject, type MatrixSubject, type ModelSubject, subjectArgument } from "../kit/subject.js";
import { paragraphs, progressBar, warn } from "../kit/terminal.js";
import type { RepairFlags } from "./flags.js";

const REPAIR_FORMAT_VERSION = 1;
const PRINTED_ROWS = 12;

function matrixReport(
  headline: string,
  repair: Repair,
  labels: readonly string[] | null,
  isSaved: boolean,
): string {
  const { matrix, distance, minEigenvalueBefore, minEigenvalueAfter } = repair;
  const { row, column, from, to } = repair.largestChange;
  const isSingular = Math.abs(minEigenvalueAfter) < 1e-12 * matrix.length * Math.abs(matrix[0][0]);
  const largest = Math.max(...matrix.map((entries, i) => entries[i]));
  const changes = [
    headline,
    `Distance (Frobenius): ${significant(distance, 6)}`,
    `Largest change: row ${row + 1}, column ${column + 1}, from ${significant(from, 6)} to ${significant(to, 6)}`,
    `Least eigenvalue: from ${significant(minEigenvalueBefore)} to ${isSingular ? "0. The result is singular; --min-eigenvalue 1e-6 makes it definite." : significant(minEigenvalueAfter)}`,
  ];
  return paragraphs(
    distance === 0 ? headline : changes.join("\n"),
    matrix.length <= PRINTED_ROWS &&
      matrixText(matrix, labels, Math.max(0, Math.min(30, 6 - Math.floor(Math.log10(largest))))),
    !isSaved && distance > 0 && "--out saves it with all its digits. Rounding it can make it invalid again.",
  );
}

function matrixFile(
  path: string,
  rows: number[][],
  labels: readonly string[] | null,
  json: () => Uint8Array,
) {
  if (extensionOf(path) === ".json") return json();
  if (extensionOf(path) === ".npy")
    return encodeNpy(Float64Array.from(rows.flat()), [rows.length, rows.length]);
  return encodeCsv(labels && ["", ...labels], labels ? rows.map((row, i) => [labels[i], ...row]) : rows);
}

async function repairMatrix(
  { name, rows, labels, warnings: given }: MatrixSubject,
  flags: RepairFlags,
): Promise<void> {
  const { method, minEigenvalue, covariance, out, plot } = flags;
  const bar = progressBar();
  const repair = naming(name, () =>
    repairCorrelation(rows, { method, minEigenvalue, keepVariances: covariance, onProgress: bar.update }),
  );
  bar.clear();
  const warnings = [...given];
  if (!covariance && rows.some((row, i) => Math.abs(row[i] - 1) > 1e-9))
    warnings.push(
      "The diagonal was not all 1, and has been made so. If it holds variances, pass --covariance to keep them.",
    );
  if (!repair.converged)
    warnings.push("The search stopped early. The result is valid, but a nearer one exists.");
  const json = () => encodeJson({ formatVersion: REPAIR_FORMAT_VERSION, ...repair, labels, warnings });
  const headline = `${printable(name)}: ${repair.distance === 0 ? "valid as it is" : `repaired by the method "${repair.method}"`}`;
  process.stdout.write(flags.json ? json() : matrixReport(headline, repair, labels, out !== undefined));
  warn(warnings);
  if (out) await writeAtomically(out, matrixFile(out, repair.matrix, labels, json));
  if (plot)
    await writeFigure(
      plot,
      (await import("@shadowfield/plot/results")).matrixRepairFigure(rows, repair.matrix, {
        title: headline,
      }),
    );
}

async function repairModel(
  { name, model, dimensions, file, warnings: given }: ModelSubject,
  flags: RepairFlags,
): Promise<void> {
  const { method, minEigenvalue, covariance, out, plot } = flags;
  refuseFlags(
    { "--method": method, "--min-eigenvalue": minEigenvalue, "--covariance": covariance },
    "without --positions there is no matrix",
  );
  if (out && extensionOf(out) !== ".json")
    throw new InputError(`--out ${out}: a model is saved as .json. For a matrix, give --positions.`);
  const check = naming(name, () => checkModel(model, { dimensions, seed: flags.seed }));
  const { verdict, neighbour } = check;
  const correlation = neighbour?.model ?? jsonOfModel(model);
  if (out && !correlation)
    throw new InputError(
      `No violation was found in ${name}, and a function cannot be saved. Use it as it is.`,
    );
  const warnings = [...given, ...check.warnings];
  const { rmsDifference = 0, largestDifference = 0 } = neighbour ?? {};
  const state = neighbour ? "infeasible" : verdict === "proved" ? "feasible as it is" : "no violation found";
  const headline = `${printable(name)}: ${state} ${SPACES[check.dimensions - 1]}`;
  const result = {
    formatVersion: REPAIR_FORMAT_VERSION,
    verdict,
    correlation,
    rmsDifference,
    largestDifference,
    warnings,
  };
  process.stdout.write(
    flags.json
      ? encodeJson(result)
      : paragraphs(`${headline}\n${check.reason}`, neighbour && neighbourText(neighbour)),
  );
  warn(warnings);
  // The other fields of a model or scenario file stay as they were.
  if (out) await writeAtomically(out, encodeJson({ formatVersion: 1, ...file, correlation }));
  const repaired = neighbour ? correlationModel(neighbour.model) : model;
  const heading = { title: headline, subtitle: JSON.stringify(repaired) };
  if (plot)
    await writeFigure(
      plot,
      (await import("@shadowfield/plot/results")).correlationFigure(model, { ...heading, repaired }),
    );
}

export async function runRepair(given: string | undefined, flags: RepairFlags): Promise<void> {
  const argument = subjectArgument(given, flags);
  await checkReport(flags, [".csv", ".npy", ".json"], [argument, flags.positions]);
  const subject = await loadSubject(argument, flags);
  if ("rows" in subject) return repairMatrix(subject, flags);
  const { model, pointsM, warnings } = subject;
  if (!pointsM) return repairModel(subject, flags);
  const name = `${subject.name} on ${sourceName(flags.positions ?? "")}`;
  return repairMatrix(
    { name, rows: naming(name, () => correlationMatrix(model, pointsM)), labels: null, warnings },
    flags,
  );
}
