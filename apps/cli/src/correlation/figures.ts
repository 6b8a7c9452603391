import { type CorrelationModel, dependenceOf, type Witness } from "@shadowfield/correlation";
import { modelShape, type ModelShape } from "@shadowfield/correlation/parts";
import { eigenvalues } from "@shadowfield/linalg";
import { arrangeFigures, heatMap, lineChart, pointMap, stemChart } from "@shadowfield/plot";
import { significant } from "../terminal.js";
import { matrixHeadline, modelHeadline } from "./check-report.js";
import type { MatrixResult, ModelResult } from "./check-result.js";
import type { MatrixSubject, ModelSubject } from "./subject.js";
import { parametersText } from "./wording.js";

type Rows = readonly (readonly number[])[];

const METRES = { xLabel: "x (m)", yLabel: "y (m)" };
/** Enough to show the negative ones, which a plot of all would flatten against the largest. */
const SHOWN_EIGENVALUES = 24;

export function curvesFigure(
  { variable, curves }: ModelShape,
  title: string,
  more: { subtitle?: string; width?: number } = {},
): string {
  const xLabel = variable === "distanceM" ? "Distance (m)" : "Angle between the paths (°)";
  return lineChart({ title, ...more, xLabel, yLabel: "Correlation", curves, yIncludes: [0, 1] });
}

function mapFigure(
  { map: { referenceM, cornerM, sideM, rows }, variable }: ModelShape,
  title: string,
): string {
  const markers = [
    { x: referenceM[0], y: referenceM[1], label: "A" },
    ...(variable === "angleDeg" ? [{ x: 0, y: 0, label: "shared end" }] : []),
  ];
  const [xEdges, yEdges] = cornerM.map((corner) => [corner, corner + sideM] as const);
  const subtitle = rows.some((row) => row.includes(null)) ? "Grey where the model is undefined" : "";
  return heatMap({
    title,
    subtitle,
    ...METRES,
    valueLabel: "Correlation",
    rows,
    xEdges,
    yEdges,
    limit: 1,
    markers,
  });
}

export function shapeFigures(model: CorrelationModel, prefix = "", like = model): string[] {
  const shape = modelShape(model, { like });
  return [curvesFigure(shape, `${prefix}Shape`), mapFigure(shape, `${prefix}Correlation with the point A`)];
}

function eigenvalueFigure(values: readonly number[], title = "Eigenvalues"): string {
  const markBelow = -1e-12 * Math.max(1, values.length) * Math.abs(values[values.length - 1]);
  const negatives = values.filter((value) => value < markBelow).length;
  const fit = negatives > 0 ? values.filter((value) => value < -150 * values[0]).length : values.length;
  const shown = values.slice(
    0,
    Math.max(Math.min(fit, Math.max(SHOWN_EIGENVALUES, 2 * negatives)), Math.min(values.length, 2)),
  );
  const part = shown.length < values.length ? `The lowest ${shown.length} of ${values.length}. ` : "";
  const subtitle = `${part}${negatives === 0 ? "None is" : negatives === 1 ? "One is" : `${negatives} are`} negative; the least is ${Math.abs(values[0]) <= -markBelow ? "0 but for rounding" : significant(values[0], 3)}.`;
  return stemChart({
    title,
    subtitle,
    xLabel: "Number, from the lowest",
    yLabel: "Eigenvalue",
    values: shown,
    markBelow,
  });
}

function witnessFigure({ points, weights }: Witness, model: CorrelationModel): string {
  const isSpatial = points.some((point) => point[2] !== points[0][2]);
  const hasHub = !["nothing", "distance", "offset"].includes(dependenceOf(model));
  return pointMap({
    title: `Witness: ${points.length} points${isSpatial ? ", seen from above at a slant" : ""}`,
    subtitle: "Area shows the weight; filled is positive, open is negative.",
    ...(isSpatial ? { xLabel: "x + 0.13 z (m)", yLabel: "y + 0.08 z (m)" } : METRES),
    points: points.map(([x, y, z], i) => ({
      x: x + (isSpatial ? 0.13 * z : 0),
      y: y + (isSpatial ? 0.08 * z : 0),
      weight: weights[i],
    })),
    hub: hasHub ? [0, 0] : undefined,
  });
}

function matrixFigure(rows: Rows, title: string, valueLabel: string): string {
  const edges = [0.5, rows.length + 0.5] as const;
  return heatMap({
    title,
    xLabel: "Column",
    yLabel: "Row",
    valueLabel,
    rows,
    xEdges: edges,
    yEdges: edges,
    downward: true,
  });
}

export function modelCheckFigure({ name, model }: ModelSubject, result: ModelResult): string {
  const { witness, layout, correlation } = result;
  const evidence = witness
    ? [witnessFigure(witness, model), eigenvalueFigure(witness.eigenvalues)]
    : layout
      ? [eigenvalueFigure(layout.eigenvalues, "Eigenvalues on your positions")]
      : [];
  const subtitle = [correlation && parametersText(correlation), result.reason].filter(Boolean).join(". ");
  return arrangeFigures({
    title: modelHeadline(name, result),
    subtitle,
    figures: [...shapeFigures(model), ...evidence],
  });
}

export function matrixCheckFigure({ name, rows }: MatrixSubject, result: MatrixResult): string {
  const { witness, reason } = result;
  const weights = witness
    ? [
        stemChart({
          title: "Witness",
          subtitle: "This weighted sum would have a negative variance.",
          xLabel: "Row",
          yLabel: "Weight",
          values: witness.weights,
        }),
      ]
    : [];
  const figures = [
    matrixFigure(rows, "The matrix", "Entry"),
    eigenvalueFigure(result.eigenvalues),
    ...weights,
  ];
  return arrangeFigures({ title: matrixHeadline(name, result), subtitle: reason, figures, columns: 3 });
}

export function matrixRepairFigure(title: string, before: Rows, after: Rows): string {
  const change = after.map((row, i) => row.map((value, j) => value - before[i][j]));
  const figures = [
    matrixFigure(after, "The repaired matrix", "Entry"),
    matrixFigure(change, "What changed", "Repaired less given"),
    eigenvalueFigure([...eigenvalues(before)], "Eigenvalues before"),
    eigenvalueFigure([...eigenvalues(after)], "Eigenvalues after"),
  ];
  return arrangeFigures({ title, figures });
}

export function modelRepairFigure(
  title: string,
  given: CorrelationModel,
  repaired: CorrelationModel,
): string {
  const figures = [...shapeFigures(given, "Given. "), ...shapeFigures(repaired, "Feasible. ", given)];
  return arrangeFigures({ title, subtitle: JSON.stringify(repaired), figures });
}
