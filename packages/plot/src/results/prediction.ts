import type { Grid } from "@shadowfield/fields";
import { sampleQuantile } from "@shadowfield/numerics";
import type { Prediction } from "@shadowfield/survey";
import { arrangeFigures } from "../arrange.js";
import { type Curve, lineChart } from "../charts.js";
import { heatMap } from "../heat-map.js";
import { type Cells, edgesOf, type Heading, inRows, METRES, thinnedTo, withTitle } from "./common.js";

const MAX_POINTS = 2500;

/** The level, its spread and, if it was asked for, the coverage. */
export function predictionPanels(
  { rssDbm, sdDb, coverage }: Prediction,
  grid: Cells,
  width?: number,
): string[] {
  const layer = (
    title: string,
    valueLabel: string,
    values: Float64Array,
    range = [0.001, 0.999].map((p) => sampleQuantile(values, p)),
  ) =>
    heatMap({
      title,
      ...METRES,
      valueLabel,
      ...edgesOf(grid).edges,
      width,
      range: [range[0], range[1]],
      rows: inRows(values, grid.size[0]),
    });
  return [
    layer("Predicted level", "Level (dBm)", rssDbm),
    layer("Spread of a new reading", "Spread (dB)", sdDb),
    ...(coverage ? [layer("Coverage", "Probability", coverage, [0, 1])] : []),
  ];
}

/** What a prediction was made on. */
export interface PredictionFigureOptions extends Heading {
  /** The grid whose cells were predicted. Without one, the points are drawn in their order. */
  readonly grid?: Required<Grid>;
}

/** Maps of the predicted level and its spread, or for a list of points the levels with their intervals. */
export function predictionFigure(found: Prediction, options: PredictionFigureOptions = {}): string {
  const { grid, title, subtitle } = withTitle(options, "Prediction", "grid");
  if (grid) return arrangeFigures({ title, subtitle, figures: predictionPanels(found, grid), columns: 3 });
  const some = thinnedTo(MAX_POINTS)([...found.rssDbm.keys()]);
  const band = some.map(
    (i) => [i + 1, found.rssDbm[i] - 1.96 * found.sdDb[i], found.rssDbm[i] + 1.96 * found.sdDb[i]] as const,
  );
  const curves: Curve[] = [
    {
      label: "Level, and the 95 % interval of a reading",
      style: some.length < 50 ? "dots" : "line",
      points: some.map((i) => [i + 1, found.rssDbm[i]]),
      // The band of a single point needs a width.
      band:
        band.length > 1
          ? band
          : band.flatMap(([x, ...ends]) => [x - 0.5, x + 0.5].map((at) => [at, ...ends] as const)),
    },
  ];
  return lineChart({
    title,
    subtitle,
    xLabel: "Point, in the order of the input",
    yLabel: "Level (dBm)",
    curves,
    width: 800,
  });
}
