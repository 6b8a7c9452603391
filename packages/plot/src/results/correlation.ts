import { significant } from "@shadowfield/core/parts";
import {
  type CorrelationModel,
  dependenceOf,
  type MatrixCheck,
  type Witness,
} from "@shadowfield/correlation";
import { modelShape, type ModelShape } from "@shadowfield/correlation/parts";
import { eigenvalues } from "@shadowfield/linalg";
import { arrangeFigures } from "../arrange.js";
import { lineChart, stemChart } from "../charts.js";
import { heatMap } from "../heat-map.js";
import { pointMap } from "../point-map.js";
import { type Heading, METRES, withTitle } from "./common.js";

type Rows = readonly (readonly number[])[];

/** Enough to show the negative ones, which a plot of all would flatten against the largest. */
const SHOWN_EIGENVALUES = 24;

export function shapeCurves(
  { variable, curves }: ModelShape,
  title: string,
  more: { subtitle?: string; width?: number } = {},
): string {
  const xLabel = variable === "distanceM" ? "Distance (m)" : "Angle between the paths (°)";
  return lineChart({ title, ...more, xLabel, yLabel: "Correlation", curves, yIncludes: [0, 1] });
}

function correlationMap(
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

function shapePanels(model: CorrelationModel, prefix = "", like = model): string[] {
  const shape = modelShape(model, { like });
  return [
    shapeCurves(shape, `${prefix}Shape`),
    correlationMap(shape, `${prefix}Correlation with the point A`),
  ];
}

function eigenvaluePanel(values: readonly number[], title = "Eigenvalues"): string {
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

export function witnessPanel({ points, weights }: Witness, model: CorrelationModel, width?: number): string {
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
    width,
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

/** What was found of a correlation model. */
export interface ModelFigureOptions extends Heading {
  /** A layout that breaks it, as `checkModel` gives. */
  readonly witness?: Witness | null;
  /** Or else the eigenvalues on a layout of your own, as `checkLayout` gives. */
  readonly eigenvalues?: readonly number[];
  /** A feasible model to draw under it. */
  readonly repaired?: CorrelationModel;
}

/** The shape of a correlation model, with the evidence against it or with its repair. */
export function correlationFigure(model: CorrelationModel, options: ModelFigureOptions = {}): string {
  const {
    witness,
    eigenvalues: own,
    repaired,
    ...heading
  } = withTitle(options, model.kind, "witness", "eigenvalues", "repaired");
  const shapes = repaired
    ? [...shapePanels(model, "Given. "), ...shapePanels(repaired, "Feasible. ", model)]
    : shapePanels(model);
  const evidence = witness
    ? [witnessPanel(witness, model), eigenvaluePanel(witness.eigenvalues)]
    : own
      ? [eigenvaluePanel(own, "Eigenvalues on your positions")]
      : [];
  return arrangeFigures({ ...heading, figures: [...shapes, ...evidence] });
}

/** A matrix, with the eigenvalues and any witness that `checkMatrix` found. */
export function matrixCheckFigure(
  rows: readonly (readonly number[])[],
  result: Pick<MatrixCheck, "eigenvalues" | "weights">,
  heading: Heading = {},
): string {
  const titled = withTitle(heading, "A correlation matrix");
  const weights = result.weights
    ? [
        stemChart({
          title: "Witness",
          subtitle: "This weighted sum would have a negative variance.",
          xLabel: "Row",
          yLabel: "Weight",
          values: result.weights,
        }),
      ]
    : [];
  const figures = [
    matrixFigure(rows, "The matrix", "Entry"),
    eigenvaluePanel(result.eigenvalues),
    ...weights,
  ];
  return arrangeFigures({ ...titled, figures, columns: 3 });
}

/** A repaired matrix, what changed, and the eigenvalues before and after. */
export function matrixRepairFigure(
  before: readonly (readonly number[])[],
  after: readonly (readonly number[])[],
  heading: Heading = {},
): string {
  const titled = withTitle(heading, "A repaired matrix");
  const change = after.map((row, i) => row.map((value, j) => value - before[i][j]));
  const figures = [
    matrixFigure(after, "The repaired matrix", "Entry"),
    matrixFigure(change, "What changed", "Repaired less given"),
    eigenvaluePanel([...eigenvalues(before)], "Eigenvalues before"),
    eigenvaluePanel([...eigenvalues(after)], "Eigenvalues after"),
  ];
  return arrangeFigures({ ...titled, figures });
}
