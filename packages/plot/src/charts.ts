import * as Plot from "@observablehq/plot";
import { requireKeys } from "@shadowfield/core/parts";
import type { FigureOptions } from "./api.js";
import { legendBelow } from "./legend.js";
import { logScale, padded } from "./scales.js";
import { axis, framed, rangeOf, renderSvg, SERIES_COLORS } from "./svg.js";

/** One series. A `null` leaves a gap. */
export interface Curve {
  /** For the legend. */
  readonly label: string;
  /** A line joins them in this order. */
  readonly points: readonly (readonly [x: number, y: number | null])[];
  /** Default `"line"`. A `cloud` is many faint dots, and is thinned to 4000. */
  readonly style?: "line" | "dots" | "cloud";
  /** An area to shade in the same colour. */
  readonly band?: readonly (readonly [x: number, low: number, high: number])[];
}

/** What {@link lineChart} draws. */
export interface LineChartOptions extends FigureOptions {
  readonly xLabel: string;
  readonly yLabel: string;
  /** Each gets a colour. */
  readonly curves: readonly Curve[];
  /** Values that the vertical axis reaches even if no curve does. */
  readonly yIncludes?: readonly number[];
  /** Axes on a logarithmic scale, which leaves out values at or below 0. */
  readonly logAxes?: readonly ("x" | "y")[];
}

const ASPECT = 0.8;
const DASHES = [undefined, "7 3", "2 3", "9 3 2 3"];
const CLOUD_POINTS = 4000;

/**
 * Curves over one axis, with a legend below. Returns an SVG document.
 * @example
 * const points = [[0, 1], [20, 0.37], [40, 0.14]];
 * lineChart({ title: "Shape", xLabel: "Distance (m)", yLabel: "Correlation", curves: [{ label: "Model", points }] });
 */
export function lineChart(options: LineChartOptions): string {
  const {
    xLabel,
    yLabel,
    curves,
    yIncludes = [],
    logAxes = [],
  } = requireKeys("", options, [
    "xLabel",
    "yLabel",
    "curves",
    "yIncludes",
    "logAxes",
    "title",
    "subtitle",
    "width",
  ]);
  const { layout, heading } = framed(options, ASPECT);
  const all = curves.flatMap(({ points, band = [] }) => [
    ...points,
    ...band.flatMap(([x, ...ends]) => ends.map((y) => [x, y])),
  ]);
  const heights = [...yIncludes, ...all.map(([, y]) => y)];
  const shown = (side: "x" | "y", value: number | null) =>
    value === null || (logAxes.includes(side) && value <= 0) ? NaN : value;
  const place = { x: ([x]: number[]) => shown("x", x), y: ([, y]: number[]) => shown("y", y) };
  const keys = curves.map(({ label, style = "line" }, i) => ({
    label,
    color:
      style === "cloud"
        ? "#777777"
        : SERIES_COLORS[
            curves.slice(0, i).filter((curve) => curve.style !== "cloud").length % SERIES_COLORS.length
          ],
    isDot: style !== "line",
    dash: DASHES[
      curves.slice(0, i).filter((curve) => (curve.style ?? "line") === "line").length % DASHES.length
    ],
  }));
  const legend = legendBelow(keys, layout);
  return renderSvg({
    ...legend.layout,
    x: axis(xLabel, "x", { grid: true, ...(logAxes.includes("x") && logScale(all.map(([x]) => x))) }),
    y: axis(yLabel, "y", {
      grid: true,
      ...(logAxes.includes("y") ? logScale(heights) : { domain: padded(rangeOf(heights)) }),
    }),
    marks: [
      heading,
      legend.mark,
      curves.map(({ points, band = [], style = "line" }, i) => {
        const { color, dash } = keys[i];
        const stride = Math.ceil(points.length / CLOUD_POINTS);
        return [
          Plot.areaY(band, {
            x: place.x,
            y1: ([, low]) => shown("y", low),
            y2: ([, , high]) => shown("y", high),
            fill: color,
            fillOpacity: 0.18,
          }),
          style === "line"
            ? Plot.line(points, { ...place, stroke: color, strokeWidth: 1.6, strokeDasharray: dash })
            : style === "dots"
              ? Plot.dot(points, { ...place, fill: color, r: 3.2 })
              : Plot.dot(
                  points.filter((_, k) => k % stride === 0),
                  { ...place, fill: color, fillOpacity: points.length > 300 ? 0.3 : 0.7, r: 1.8 },
                ),
        ];
      }),
    ],
  });
}

/** What {@link stemChart} draws. */
export interface StemChartOptions extends FigureOptions {
  readonly xLabel: string;
  readonly yLabel: string;
  /** A stem for each, in order. */
  readonly values: readonly number[];
  /** Values below this get the second colour. Default 0. */
  readonly markBelow?: number;
}

/** A stem for each value, numbered from 1. Returns an SVG document. */
export function stemChart(options: StemChartOptions): string {
  const {
    xLabel,
    yLabel,
    values,
    markBelow = 0,
    ...figure
  } = requireKeys("", options, ["xLabel", "yLabel", "values", "markBelow", "title", "subtitle", "width"]);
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
