import { significant } from "@shadowfield/core/parts";
import type { About, CorrelationModel, Dependence, Neighbour } from "@shadowfield/correlation";
import { isBuiltIn } from "@shadowfield/correlation/parts";
import type { JsonObject } from "@shadowfield/io";
import { printable } from "./printable.js";
import { columnsText } from "./terminal.js";

export const SPACES = ["on a line", "in the plane", "in space"];

export const DEPENDENCES: Readonly<Record<Dependence, string>> = {
  nothing: "nothing",
  distance: "distance",
  offset: "distance, direction",
  angle: "angle",
  "angle-ratio": "angle, ratio",
  paths: "distance, angle",
  positions: "positions",
};

/** As Table I has them: in brackets where it depends on the parameters. */
export function publishedText({ always, sometimes = [] }: NonNullable<About["publishedViolations"]>): string {
  return (
    [...always, ...sometimes]
      .sort()
      .map((number) => (always.includes(number) ? number : `(${number})`))
      .join(" ") || "none"
  );
}

const rounded = (_: string, value: unknown) =>
  typeof value === "number" ? Number(significant(value, 6)) : value;

/** A model's parameters as `--set` takes them, to six digits. */
export const parametersText = (json: object) =>
  Object.entries(json)
    .filter(([name]) => name !== "kind")
    .map(([name, value]) => `${name}=${JSON.stringify(value, rounded)}`)
    .join(" ");

export const neighbourText = ({ model, rmsDifference, largestDifference }: Neighbour) =>
  `A feasible model of similar shape, whose correlation differs by ${rmsDifference.toFixed(3)} rms and at most ${largestDifference.toFixed(2)}:\n  ${JSON.stringify(model)}`;

export function matrixText(
  rows: readonly (readonly number[])[],
  labels: readonly string[] | null,
  decimals: number,
): string {
  const cells = rows.map((row) => row.map((value) => value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "")));
  const names = labels?.map((label) => printable(label).slice(0, 12));
  return columnsText(names ? [["", ...names], ...cells.map((row, i) => [names[i], ...row])] : cells, "right");
}

/** A model's JSON, or `null` if it holds a function of the user's. */
export const jsonOfModel = (model: CorrelationModel): JsonObject | null =>
  isBuiltIn(model) ? JSON.parse(JSON.stringify(model)) : null;
