import * as Plot from "@observablehq/plot";
import type { Point } from "@shadowfield/core";
import { requireKeys } from "@shadowfield/core/parts";
import type { FigureOptions } from "./api.js";
import { legendBelow } from "./legend.js";
import { axis, framed, plainText, rangeOf, renderSvg, SERIES_COLORS } from "./svg.js";

/** One estimated position. Places are `[x, y]`. */
export interface MapEstimate {
  /** The estimate. */
  readonly at: Point;
  /** The corners of its region of uncertainty. */
  readonly outline?: readonly Point[] | null;
  /** The true place, which a line joins to the estimate. */
  readonly truth?: Point | null;
  /** Written beside it. */
  readonly label?: string;
  /** Gives it the second colour. */
  readonly isSuspect?: boolean;
}

/** What {@link estimateMap} draws. */
export interface EstimateMapOptions extends FigureOptions {
  readonly xLabel: string;
  readonly yLabel: string;
  /** The positions to draw. */
  readonly estimates: readonly MapEstimate[];
  /** What the points are, for the legend. Default "Estimate". */
  readonly estimateLabel?: string;
  /** What the outlines are, for the legend. */
  readonly outlineLabel?: string;
  /** Known places, such as anchors. */
  readonly stations?: readonly { readonly at: Point; readonly label?: string }[];
  /** What the stations are, for the legend. */
  readonly stationLabel?: string;
}

const ASPECT = 0.8;
/** More labels than this would hide the places. */
const MOST_LABELS = 25;
/** More stations than this are drawn as a faint background. */
const MOST_SQUARES = 40;
const [TRUSTED, SUSPECT, TRUE] = SERIES_COLORS;

/** Estimates with their outlines, each joined to its true place, with one scale on both axes. Returns an SVG document. */
export function estimateMap(options: EstimateMapOptions): string {
  const {
    xLabel,
    yLabel,
    estimates,
    stations = [],
    outlineLabel = "",
    stationLabel = "",
  } = requireKeys("", options, [
    "xLabel",
    "yLabel",
    "estimates",
    "estimateLabel",
    "outlineLabel",
    "stations",
    "stationLabel",
    "title",
    "subtitle",
    "width",
  ]);
  const { layout, heading } = framed(options, ASPECT);
  const known = estimates.filter(({ truth }) => truth);
  const outlined = estimates.filter(({ outline }) => outline);
  const places = [
    ...[...estimates, ...stations].map(({ at }) => at),
    ...known.map(({ truth }) => truth as Point),
  ];
  const boxOf = (all: readonly Point[]) => [0, 1].map((k) => rangeOf(all.map((place) => place[k])));
  const inner = boxOf(places);
  const reach = 0.25 * Math.max(...inner.map(([low, high]) => high - low)) || Infinity;
  // An outline widens the view only so far, or one vague estimate would shrink all the rest to a dot.
  const [[left, right], [bottom, top]] = boxOf([
    ...places,
    ...outlined.flatMap(({ outline }) => outline ?? []),
  ]).map(([low, high], k) => [Math.max(low, inner[k][0] - reach), Math.min(high, inner[k][1] + reach)]);
  const half = 0.54 * Math.max(right - left, (top - bottom) / ASPECT) || 1;
  const around = (center: number, span: number) => [center - span, center + span];
  const isCrowded = stations.length > MOST_SQUARES;
  const stationColor = isCrowded ? "#c4c4c4" : "#1a1a1a";
  const key = (label: string, color: string, isShown: boolean, isDot = true) => ({
    label: isShown ? label : "",
    color,
    isDot,
  });
  const legend = legendBelow(
    [
      key(
        options.estimateLabel ?? "Estimate",
        TRUSTED,
        estimates.some(({ isSuspect }) => !isSuspect),
      ),
      key(
        "Flagged",
        SUSPECT,
        estimates.some(({ isSuspect }) => isSuspect),
      ),
      key("Truth", TRUE, known.length > 0),
      key(stationLabel, stationColor, stations.length > 0),
      key(outlineLabel, TRUSTED, outlined.length > 0, false),
    ],
    layout,
  );
  const colorOf = ({ isSuspect }: MapEstimate) => (isSuspect ? SUSPECT : TRUSTED);
  const at = { x: ({ at }: MapEstimate) => at[0], y: ({ at }: MapEstimate) => at[1] };
  const [trueX, trueY] = [0, 1].map((k) => (estimate: MapEstimate) => estimate.truth?.[k]);
  const r = Math.max(1.6, Math.min(4, 24 / Math.sqrt(estimates.length)));
  const labelled = [stations, estimates].flatMap((all) =>
    all.length > MOST_LABELS ? [] : all.filter(({ label }) => label),
  );
  return renderSvg({
    ...legend.layout,
    x: axis(xLabel, "x", { grid: true, ticks: 5, domain: around((left + right) / 2, half) }),
    y: axis(yLabel, "y", { grid: true, ticks: 6, domain: around((bottom + top) / 2, ASPECT * half) }),
    color: { type: "identity" },
    marks: [
      heading,
      legend.mark,
      Plot.dot(stations, { ...at, fill: stationColor, r: isCrowded ? 1.6 : 4 }),
      Plot.line(
        outlined.flatMap((estimate, z) =>
          (estimate.outline ?? []).map(([x, y]) => ({ x, y, z, color: colorOf(estimate) })),
        ),
        {
          x: "x",
          y: "y",
          z: "z",
          stroke: "color",
          curve: "linear-closed",
          strokeWidth: 1,
          strokeOpacity: Math.max(0.15, Math.min(0.9, 3 / Math.sqrt(outlined.length))),
          clip: true,
        },
      ),
      Plot.link(known, { x1: at.x, y1: at.y, x2: trueX, y2: trueY, strokeOpacity: 0.45, strokeWidth: 0.8 }),
      Plot.dot(known, { x: trueX, y: trueY, fill: TRUE, r: 0.8 * r }),
      Plot.dot(estimates, { ...at, fill: colorOf, r }),
      Plot.text(labelled, { ...at, text: ({ label }) => plainText(label, 14), dy: -11, fontSize: 11 }),
    ],
  });
}
