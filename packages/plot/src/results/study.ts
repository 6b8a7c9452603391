import { significant } from "@shadowfield/core/parts";
import type { Answer } from "@shadowfield/numerics/parts";
import { arrangeFigures } from "../arrange.js";
import { type Series, seriesChart } from "../series-chart.js";
import { thinnedTo } from "./common.js";
import {
  type DrawnScenario,
  type DrawnStudy,
  qualifierOf,
  questionOf,
  questionsIn,
  sizeText,
} from "./study-wording.js";

type Axis = DrawnStudy["axes"][number];

/** More curves than this cannot be told apart. */
const MOST_CURVES = 12;
const MOST_PANELS = 12;
/** Beside more curves than this, their independent twins would only be clutter. */
const MOST_TWINS = 6;
/** Values that span this ratio get a logarithmic axis. */
const WIDE_RATIO = 30;

const cellText = (cell: string | number) => (typeof cell === "number" ? significant(cell, 4) : cell);

/** True for positive values that span a wide range in steps that grow. */
function isGeometric(values: readonly number[]): boolean {
  const sorted = values.toSorted((a, b) => a - b);
  const [least, middle, most] = [sorted[0], sorted[(sorted.length - 1) >> 1], sorted[sorted.length - 1]];
  return least > 0 && most >= 8 * least && middle < 0.3 * most;
}

const isNumeric = ({ cells }: Axis) => cells.every((cell) => typeof cell === "number");

/** Which axis runs along x, which tell the curves apart, and at what value the rest are held. */
function arrangeAxes(axes: readonly Axis[], { x, where }: DrawnStudy["plot"]) {
  const held = new Map(
    axes.filter(({ name }) => Object.hasOwn(where, name)).map((axis) => [axis, String(where[axis.name])]),
  );
  const free = axes.filter((axis) => !held.has(axis) && axis.cells.length > 1);
  const [longest] = free.toSorted(
    (a, b) => Number(isNumeric(b)) - Number(isNumeric(a)) || b.cells.length - a.cells.length,
  );
  const across: Axis | undefined = axes.find(({ name }) => name === x) ?? longest;
  const [series, crowded]: Axis[][] = [[], []];
  let curves = 1;
  for (const axis of free.filter((one) => one !== across)) {
    if (series.length === 0 || curves * axis.cells.length <= MOST_CURVES) {
      curves *= axis.cells.length;
      series.push(axis);
    } else {
      held.set(axis, String(axis.cells[0]));
      crowded.push(axis);
    }
  }
  return { across, series, held, crowded };
}

/** A panel for each question, with a curve over one axis for each combination of the others. The warnings say what it leaves out. */
export function studyFigure(
  study: DrawnStudy,
  { scenarios: all }: { readonly scenarios: readonly DrawnScenario[] },
): { svg: string; warnings: string[] } {
  const { axes, plot, quantities } = study;
  const { across, series, held, crowded } = arrangeAxes(axes, plot);
  const cellOf = ({ values }: DrawnScenario, axis: Axis) => values[axis.name];
  const results = all.filter((result) =>
    [...held].every(([axis, cell]) => String(cellOf(result, axis)) === cell),
  );
  const combinations = series.reduce<(string | number)[][]>(
    (rows, { cells }) => rows.flatMap((row) => cells.map((cell) => [...row, cell])),
    [[]],
  );
  const curves = thinnedTo(MOST_CURVES)(combinations).map((settings) => ({
    label: series
      .map(
        ({ name }, k) =>
          (series.length > 1 && !isNumeric(series[k]) ? "" : `${name} = `) + cellText(settings[k]),
      )
      .join(", "),
    members: results.filter((result) => series.every((axis, k) => cellOf(result, axis) === settings[k])),
  }));
  const cells = across?.cells ?? [""];
  const categories = across && isNumeric(across) ? undefined : cells.map(cellText);
  const xOf = (result: DrawnScenario) =>
    !across ? 0 : categories ? cells.indexOf(cellOf(result, across)) : Number(cellOf(result, across));
  const isGeometricX = !categories && isGeometric(cells as number[]);

  function panel(question: Answer): string {
    const answersOf = (result: DrawnScenario) =>
      result.answers.filter((answer) => questionOf(answer) === questionOf(question));
    const pointsOf = (members: readonly DrawnScenario[], rank: number) =>
      members.flatMap((result) =>
        answersOf(result)
          .slice(rank, rank + 1)
          .map(({ value: y, low, high }) => ({ x: xOf(result), y, low, high })),
      );
    const drawn = curves.map(({ label, members }): Series => ({
      label,
      points: pointsOf(members, 0),
      reference: curves.length <= MOST_TWINS ? pointsOf(members, 1) : [],
    }));
    const heights = drawn.flatMap(({ points, reference = [] }) =>
      [...points, ...reference].map(({ y }) => y),
    );
    const positive = heights.filter((y) => y > 0 && y < Infinity);
    const isWide =
      !question.unit.startsWith("dB") && Math.max(...positive) > WIDE_RATIO * Math.min(...positive);
    const [name, qualifier] = [quantities[question.quantity], qualifierOf(study, question)];
    const hidden = heights.filter((y) => !Number.isFinite(y) || (isWide && y <= 0)).length;
    return seriesChart({
      title: question.p === undefined ? `${name} ${qualifier}` : `${name}, ${qualifier} quantile`,
      subtitle: hidden > 0 ? `Not drawn: ${hidden} at zero or without bound` : "",
      width: 480,
      xLabel: across?.name ?? "",
      yLabel: question.unit,
      categories,
      logAxes: [...(isGeometricX ? (["x"] as const) : []), ...(isWide ? (["y"] as const) : [])],
      series: drawn,
      referenceLabel: "independent shadowing",
    });
  }

  const questions = questionsIn(results).filter(
    ({ quantity }) => plot.quantities?.includes(quantity) ?? true,
  );
  const figures = questions.slice(0, MOST_PANELS).map(panel);
  const heldText = [...held].map(([{ name }, cell]) => `${name} = ${cell}`).join(", ");
  const warnings = [
    crowded.length > 0 && `The plot shows only ${heldText}. Choose with plot.where in the study.`,
    curves.length < combinations.length &&
      `The plot shows ${curves.length} of ${combinations.length} values of ${series[0].name}.`,
    questions.length > MOST_PANELS &&
      `The plot shows ${MOST_PANELS} of ${questions.length} answers. Choose with plot.quantities in the study.`,
    questions.length === 0 &&
      "The plot is empty, since the study has none of plot.quantities. Give it thresholds.",
  ].filter((warning) => warning !== false);
  if (figures.length === 0) figures.push(seriesChart({ title: "", xLabel: "", yLabel: "", series: [] }));
  const subtitle = `${sizeText(study)}${heldText && `; at ${heldText}`}. Bars are 95 % intervals.`;
  return {
    svg: arrangeFigures({ title: study.title, subtitle, figures, columns: figures.length === 4 ? 2 : 3 }),
    warnings,
  };
}
