import * as Plot from "@observablehq/plot";
import { requireKeys } from "@shadowfield/core/parts";
import type { FigureOptions } from "./api.js";
import { axis, framed, rangeOf, renderSvg, SERIES_COLORS } from "./svg.js";

/** A point whose area shows the size of its weight, and whose colour and fill show the sign. */
export interface MapPoint {
  readonly x: number;
  readonly y: number;
  /** Of either sign. */
  readonly weight: number;
}

/** What {@link pointMap} draws. */
export interface PointMapOptions extends FigureOptions {
  readonly xLabel: string;
  readonly yLabel: string;
  /** The points to draw. */
  readonly points: readonly MapPoint[];
  /** Draws a line from here to each point. */
  readonly hub?: readonly [x: number, y: number];
}

const ASPECT = 0.8;

/** Weighted points, with one scale on both axes. Returns an SVG document. */
export function pointMap(options: PointMapOptions): string {
  const { xLabel, yLabel, points, hub, ...figure } = requireKeys("", options, [
    "xLabel",
    "yLabel",
    "points",
    "hub",
    "title",
    "subtitle",
    "width",
  ]);
  const { layout, heading } = framed(figure, ASPECT);
  const all = hub ? [...points, { x: hub[0], y: hub[1] }] : points;
  const [[left, right], [bottom, top]] = [rangeOf(all.map(({ x }) => x)), rangeOf(all.map(({ y }) => y))];
  const half = 0.58 * Math.max(right - left, (top - bottom) / ASPECT) || 1;
  const around = (center: number, reach: number) => [center - reach, center + reach];
  const [, heaviest] = rangeOf(points.map(({ weight }) => Math.abs(weight)));
  const largestRadius = Math.max(4, Math.min(10, 80 / Math.sqrt(points.length)));
  const r = ({ weight }: MapPoint) =>
    Math.max(1, largestRadius * Math.sqrt(Math.abs(weight) / heaviest || 0));
  return renderSvg({
    ...layout,
    x: axis(xLabel, "x", { grid: true, ticks: 6, domain: around((left + right) / 2, half) }),
    y: axis(yLabel, "y", { grid: true, ticks: 6, domain: around((bottom + top) / 2, ASPECT * half) }),
    r: { type: "identity" },
    marks: [
      heading,
      hub &&
        Plot.link(points, {
          x1: hub[0],
          y1: hub[1],
          x2: "x",
          y2: "y",
          strokeOpacity: Math.min(0.25, 8 / points.length),
        }),
      hub && Plot.dot([hub], { symbol: "square", fill: "currentColor", r: 4 }),
      Plot.dot(
        points.filter(({ weight }) => weight >= 0),
        { x: "x", y: "y", r, fill: SERIES_COLORS[0], fillOpacity: 0.8 },
      ),
      Plot.dot(
        points.filter(({ weight }) => weight < 0),
        { x: "x", y: "y", r, stroke: SERIES_COLORS[1], strokeWidth: 2 },
      ),
    ],
  });
}
