import * as Plot from "@observablehq/plot";
import { axis, type FigureOptions, framed, plainText, rangeOf, renderSvg, SERIES_COLORS } from "./svg.js";

/** One line. A `null` leaves a gap. */
export interface Curve {
  readonly label: string;
  readonly points: readonly (readonly [x: number, y: number | null])[];
}

/** What {@link lineChart} draws. */
export interface LineChartOptions extends FigureOptions {
  readonly xLabel: string;
  readonly yLabel: string;
  readonly curves: readonly Curve[];
  /** Values that the vertical axis reaches even if no curve does. */
  readonly yIncludes?: readonly number[];
}

const ASPECT = 0.8;
const DASHES = [undefined, "7 3", "2 3", "9 3 2 3"];

function padded([low, high]: readonly [number, number]): [number, number] {
  const margin = 0.04 * (high - low) || 1;
  return [low - margin, high + margin];
}

/** Curves over one axis, with their labels at the right. Returns an SVG document. */
export function lineChart({ xLabel, yLabel, curves, yIncludes = [], ...figure }: LineChartOptions): string {
  const { layout, heading } = framed(figure, ASPECT);
  const domain = padded(rangeOf([...yIncludes, ...curves.flatMap(({ points }) => points.map(([, y]) => y))]));
  const ends = rangeOf(curves.map(({ points }) => points.at(-1)?.[1] ?? null));
  const endsHigh = ends[0] + ends[1] > domain[0] + domain[1];
  return renderSvg({
    ...layout,
    x: axis(xLabel, "x", { grid: true }),
    y: axis(yLabel, "y", { grid: true, domain }),
    marks: [
      heading,
      curves.map(({ label, points }, i) => {
        const color = SERIES_COLORS[i % SERIES_COLORS.length];
        return [
          Plot.line(points, {
            x: ([x]) => x,
            y: ([, y]) => y ?? NaN,
            stroke: color,
            strokeWidth: 1.6,
            strokeDasharray: DASHES[i % DASHES.length],
          }),
          Plot.text([plainText(label, 40)], {
            frameAnchor: endsHigh ? "bottom-right" : "top-right",
            text: (line) => line,
            dx: -10,
            dy: endsHigh ? -12 - 18 * (curves.length - 1 - i) : 12 + 18 * i,
            fill: color,
            stroke: "white",
            strokeWidth: 4,
          }),
        ];
      }),
    ],
  });
}

/** What {@link stemChart} draws. */
export interface StemChartOptions extends FigureOptions {
  readonly xLabel: string;
  readonly yLabel: string;
  readonly values: readonly number[];
  /** Values below this get the second colour. Default 0. */
  readonly markBelow?: number;
}

/** A stem for each value, numbered from 1. Returns an SVG document. */
export function stemChart({ xLabel, yLabel, values, markBelow = 0, ...figure }: StemChartOptions): string {
  const { layout, heading } = framed(figure, ASPECT);
  const x = (_: number, i: number) => i + 1;
  const color = (value: number) => SERIES_COLORS[value < markBelow ? 1 : 0];
  const step = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((size) => values.length / size <= 12) ?? 1000;
  return renderSvg({
    ...layout,
    x: axis(xLabel, "x", {
      domain: [0.4, values.length + 0.6],
      ticks: values.map(x).filter((number) => number % step === 0),
    }),
    y: axis(yLabel, "y", { grid: true, domain: padded(rangeOf([0, ...values])) }),
    color: { type: "identity" },
    marks: [
      heading,
      Plot.ruleY([0]),
      Plot.ruleX(values, {
        x,
        y1: 0,
        y2: (value) => value,
        stroke: color,
        strokeWidth: values.length > 100 ? 0.6 : 1.6,
      }),
      Plot.dot(values, { x, y: (value) => value, fill: color, r: values.length > 100 ? 1.5 : 4 }),
    ],
  });
}
