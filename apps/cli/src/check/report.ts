import { significant } from "@shadowfield/core/parts";
import type { Witness } from "@shadowfield/correlation";
import { neighbourText, parametersText, publishedText, SPACES } from "../kit/correlation-text.js";
import { printable } from "../kit/printable.js";
import { columnsText, paragraphs } from "../kit/terminal.js";
import type { MatrixResult, ModelResult } from "./result.js";

const SHOWN_ROWS = 14;

const MEANINGS: Readonly<Record<string, string>> = {
  proved: "proved feasible",
  disproved: "disproved (infeasible)",
  "no-violation-found": "no violation found",
};

export const modelHeadline = (name: string, { verdict, dimensions }: ModelResult) =>
  `${printable(name)}: ${MEANINGS[verdict]} ${SPACES[dimensions - 1]}`;

export const matrixHeadline = (name: string, { feasible, size }: MatrixResult) =>
  `${printable(name)}: ${feasible ? "proved valid" : "disproved (not positive semidefinite)"}, ${size} × ${size}`;

/** The rows of the greatest weight, in their own order. */
function weightsText(
  header: string[],
  cellsOf: (row: number) => string[],
  { weights, minEigenvalue }: Pick<Witness, "weights" | "minEigenvalue">,
): string {
  const heaviest = [...weights.keys()]
    .sort((i, j) => Math.abs(weights[j]) - Math.abs(weights[i]))
    .slice(0, SHOWN_ROWS)
    .sort((i, j) => i - j);
  const rest = weights.length - heaviest.length;
  return [
    minEigenvalue < 0
      ? `Witness: this weighted sum would have a negative variance. The least eigenvalue is ${significant(minEigenvalue)}.`
      : "Witness: this weighted sum would have a negative variance.",
    columnsText(
      [[...header, "weight"], ...heaviest.map((row) => [...cellsOf(row), weights[row].toFixed(4)])],
      "right",
    ),
    ...(rest > 0 ? [`  and ${rest} of less weight; --out witness.csv saves them all.`] : []),
  ].join("\n");
}

export function matrixReport(name: string, result: MatrixResult): string {
  const { reason, witness, labels, minEigenvalue, eigenvalues } = result;
  return paragraphs(
    `${matrixHeadline(name, result)}\n${reason}\nIts eigenvalues run from ${result.status === "semidefinite" ? 0 : significant(minEigenvalue)} to ${significant(eigenvalues[eigenvalues.length - 1])}.`,
    witness && weightsText(["row"], (row) => [printable(labels?.[row] ?? String(row + 1))], witness),
    witness && "`shadowfield repair`, on the same input, gives the nearest valid matrix.",
  );
}

function layoutText({ layout, feasible }: ModelResult): string | null {
  if (!layout || layout.status === "indefinite") return null;
  const state =
    layout.status === "definite"
      ? `positive definite, with the least eigenvalue ${significant(layout.minEigenvalue)}`
      : `valid but singular, of rank ${layout.rank}`;
  const caveat = feasible === false ? " Other positions can still fail." : "";
  return `On your ${layout.size} positions the matrix is ${state}.${caveat}`;
}

function plausibilityText({ criteria, published }: ModelResult["plausibility"]): string {
  const failed = criteria.filter(({ holds }) => !holds);
  const inPaper = published ? ` The 2010 paper lists as failed: ${publishedText(published)}.` : "";
  return [
    `Plausibility: it meets ${failed.length === 0 ? "all 7" : `${7 - failed.length} of the 7`} criteria.${inPaper}`,
    ...failed.map(({ number, meaning }) => `  fails ${number}  ${meaning}`),
  ].join("\n");
}

export function modelReport(name: string, result: ModelResult): string {
  const { correlation, marginal, reason, witness, neighbour, theorems, verdictByDimensions, search } = result;
  const opening = [
    modelHeadline(name, result),
    correlation && `Model: ${correlation.kind} ${parametersText(correlation)}`.trimEnd(),
    marginal && `This is about the Gaussian correlation that a ${marginal.kind} marginal needs behind it.`,
    `${reason}${search ? ` The search had the seed ${printable(String(search.seed))}.` : ""}`,
    verdictByDimensions &&
      `By dimension: ${Object.values(verdictByDimensions)
        .map((verdict, i) => `${verdict} ${SPACES[i]}`)
        .join(", ")}.`,
  ];
  return paragraphs(
    opening.filter(Boolean).join("\n"),
    layoutText(result),
    witness &&
      weightsText(
        ["point", "x (m)", "y (m)", "z (m)"].slice(0, 1 + witness.points[0].length),
        (row) => [String(row + 1), ...witness.points[row].map((x) => significant(Number(x.toFixed(12)), 7))],
        witness,
      ),
    neighbour && neighbourText(neighbour),
    theorems.length > 0 &&
      `Theorems, tested numerically:\n${columnsText(theorems.map(({ theorem, holds, role, detail }) => [holds ? "holds" : "fails", theorem, `(${role})`, detail]))}`,
    plausibilityText(result.plausibility),
  );
}
