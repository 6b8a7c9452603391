import * as Plot from "@observablehq/plot";
import { requireKeys } from "@shadowfield/core/parts";
import type { FigureOptions } from "./api.js";
import { legendBelow, type LegendKey } from "./legend.js";
import { logScale, padded } from "./scales.js";
import { axis, framed, plainText, rangeOf, renderSvg, SERIES_COLORS } from "./svg.js";

/** An estimate with its interval. A value that is not finite leaves a gap, and such an end runs to the frame. */
export interface SeriesPoint {
  readonly x: number;
  readonly y: number;
  /** The low end of the interval of `y`. */
  readonly low: number;
  /** Its high end. */
  readonly high: number;
}

/** Estimates along one axis. */
export interface Series {
  /** For the legend. */
  readonly label: string;
  /** The estimates. */
  readonly points: readonly SeriesPoint[];
  /** Values to compare with, drawn open and dotted in the same colour. */
  readonly reference?: readonly SeriesPoint[];
}

/** What {@link seriesChart} draws. */
export interface SeriesChartOptions extends FigureOptions {
  readonly xLabel: string;
  readonly yLabel: string;
  /** Each gets a colour. */
  readonly series: readonly Series[];
  /** What the legend calls the references. */
  readonly referenceLabel?: string;
  /** Names for x = 0, 1, 2, … Their points are not joined. */
  readonly categories?: readonly string[];
  /** Axes on a logarithmic scale, which leaves out values at or below 0. */
  readonly logAxes?: readonly ("x" | "y")[];
}

const ASPECT = 0.75;
const [SECOND_ROUND_DASH, REFERENCE_DASH] = ["8 3", "2 3"];
const MOST_NAMED = 12;

function categoryScale(names: readonly string[], frameWidth: number): Plot.ScaleOptions {
  const stride = Math.ceil(names.length / MOST_NAMED);
  const letters = Math.floor((frameWidth * stride) / names.length / 7);
  return {
    domain: [-0.5, names.length - 0.5],
    ticks: names.map((_, k) => k).filter((k) => k % stride === 0),
    tickFormat: (k: number) => plainText(names[k], letters),
  };
}

/** Estimates with their intervals, over numbers or names, with a legend below. Returns an SVG document. */
export function seriesChart(options: SeriesChartOptions): string {
  const {
    xLabel,
    yLabel,
    series,
    referenceLabel = "",
    categories,
    logAxes = [],
  } = requireKeys("", options, [
    "xLabel",
    "yLabel",
    "series",
    "referenceLabel",
    "categories",
    "logAxes",
    "title",
    "subtitle",
    "width",
  ]);
  const { layout, heading } = framed(options, ASPECT);
  const isLog = logAxes.includes("y");
  const isShown = ({ y }: SeriesPoint) => Number.isFinite(y) && (y > 0 || !isLog);
  const all = series.flatMap(({ points, reference = [] }) => [...points, ...reference]);
  const heights = all
    .filter(isShown)
    .flatMap(({ y, low, high }) => [y, isLog ? Math.max(low, y / 10) : low, high]);
  const yScale = isLog ? logScale(heights) : { domain: padded(rangeOf(heights)) };
  const [bottom, top] = yScale.domain as number[];
  const xs = all.map(({ x }) => x);
  const xScale = categories
    ? categoryScale(categories, layout.width - layout.marginLeft - layout.marginRight)
    : { grid: true, ...(logAxes.includes("x") ? logScale(xs) : { domain: padded(rangeOf(xs)) }) };
  const keys: LegendKey[] = series.map(({ label }, i) => ({
    label,
    color: SERIES_COLORS[i % SERIES_COLORS.length],
    isDot: categories !== undefined,
    dash: i < SERIES_COLORS.length ? undefined : SECOND_ROUND_DASH,
  }));
  const hasReference = series.some(({ reference = [] }) => reference.length > 0);
  const referenceKey = {
    label: categories ? `open: ${referenceLabel}` : referenceLabel,
    color: categories ? "none" : "#555555",
    isDot: false,
    dash: REFERENCE_DASH,
  };
  const legend = legendBelow(hasReference ? [...keys, referenceKey] : keys, layout);

  function marksOf(given: readonly SeriesPoint[], i: number, isReference: boolean): Plot.Markish {
    const { color: stroke, dash } = keys[i];
    const points = given.toSorted((a, b) => a.x - b.x);
    const aside = categories ? (0.6 * (i + 0.5)) / series.length - 0.3 : 0;
    const x = (point: SeriesPoint) => point.x + aside;
    const y = (point: SeriesPoint) => (isShown(point) ? point.y : NaN);
    const strokeDasharray = isReference ? REFERENCE_DASH : dash;
    return [
      categories
        ? null
        : Plot.line(points, { x, y, stroke, strokeWidth: isReference ? 1.2 : 1.6, strokeDasharray }),
      Plot.ruleX(points.filter(isShown), {
        x,
        y1: ({ low }) => Math.max(bottom, low),
        y2: ({ high }) => Math.min(top, high),
        stroke,
      }),
      Plot.dot(points, {
        x,
        y,
        stroke,
        strokeWidth: 1,
        fill: isReference ? "white" : stroke,
        r: categories ? 3.2 : points.length > 30 ? 1 : 2.2,
        symbol: dash ? "square" : "circle",
      }),
    ];
  }

  return renderSvg({
    ...legend.layout,
    x: axis(xLabel, "x", xScale),
    y: axis(yLabel, "y", { grid: true, ...yScale }),
    marks: [
      heading,
      legend.mark,
      series.map(({ reference = [] }, i) => marksOf(reference, i, true)),
      series.map(({ points }, i) => marksOf(points, i, false)),
    ],
  });
}
