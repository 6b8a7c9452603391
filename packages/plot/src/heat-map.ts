import * as Plot from "@observablehq/plot";
import { InputError } from "@shadowfield/core";
import { requireKeys } from "@shadowfield/core/parts";
import { encode } from "fast-png";
import type { FigureOptions } from "./api.js";
import { axis, framed, plainText, rangeOf, renderSvg, tickText } from "./svg.js";

/** What {@link heatMap} draws. */
export interface HeatMapOptions extends FigureOptions {
  readonly xLabel: string;
  readonly yLabel: string;
  /** The name and unit of the colour bar. */
  readonly valueLabel: string;
  /** Row 0 is at the first of `yEdges`. A `null` is left grey. */
  readonly rows: readonly ArrayLike<number | null>[];
  /** The outer edges of the first and the last column. */
  readonly xEdges: readonly [number, number];
  /** The outer edges of the first and the last row. */
  readonly yEdges: readonly [number, number];
  /** Puts row 0 at the top, as in a matrix. Default false. */
  readonly downward?: boolean;
  /** The colours run from minus this to plus this. Default: the largest size of a value. */
  readonly limit?: number;
  /** For values without a sign: the colours run from dark at the first to bright at the second. */
  readonly range?: readonly [number, number];
  /** Places to mark and name. */
  readonly markers?: readonly { readonly x: number; readonly y: number; readonly label: string }[];
}

/** A larger grid is thinned to this many cells a side, which is more than the figure has pixels. */
const MAX_PIXELS = 1024;
const SHADES = 255;
const GREY = [200, 200, 200];
const BAR = { gap: 14, width: 14, margin: 96 };

function palette(scheme: "BuRd" | "Cividis"): number[][] {
  const { apply } = Plot.scale({ color: { type: "linear", scheme, domain: [0, SHADES - 1] } });
  return Array.from({ length: SHADES }, (_, shade) => (String(apply(shade)).match(/\d+/g) ?? []).map(Number));
}

function imageUrl(
  width: number,
  height: number,
  colorAt: (row: number, column: number) => readonly number[],
): string {
  const data = new Uint8Array(3 * width * height);
  for (let i = 0; i < height; i++)
    for (let j = 0; j < width; j++) data.set(colorAt(i, j), 3 * (i * width + j));
  const text = Array.from(encode({ width, height, data, channels: 3 }), (byte) =>
    String.fromCharCode(byte),
  ).join("");
  return `data:image/png;base64,${btoa(text)}`;
}

/**
 * A grid of values, signed ones in blue and red, with one scale on both axes and a colour bar. Returns an SVG document.
 * @example
 * const labels = { title: "Shadowing", xLabel: "x (m)", yLabel: "y (m)", valueLabel: "Gain (dB)" };
 * heatMap({ ...labels, rows: [[-3, 1], [0, 4]], xEdges: [0, 20], yEdges: [0, 20] });
 */
export function heatMap(options: HeatMapOptions): string {
  const {
    rows,
    xEdges,
    yEdges,
    downward = false,
    markers = [],
  } = requireKeys("", options, [
    "xLabel",
    "yLabel",
    "valueLabel",
    "rows",
    "xEdges",
    "yEdges",
    "downward",
    "limit",
    "range",
    "markers",
    "title",
    "subtitle",
    "width",
  ]);
  const [rowCount, columnCount] = [rows.length, rows[0]?.length ?? 0];
  if (columnCount === 0) throw new InputError("There is nothing to plot: the grid is empty.");
  const limit =
    options.limit ?? (rangeOf(rows.flatMap((row) => rangeOf(Array.from(row)).map(Math.abs)))[1] || 1);
  const [low, top] = options.range ?? [-limit, limit];
  const span = top - low || 1;
  const shades = palette(options.range ? "Cividis" : "BuRd");
  // Few cells are repeated, so that a viewer which smooths images leaves them sharp.
  const [height, width] = [rowCount, columnCount].map((count) =>
    Math.min(MAX_PIXELS, count * Math.ceil(200 / count)),
  );
  const cells = imageUrl(width, height, (i, j) => {
    const row = Math.floor(((i + 0.5) * rowCount) / height);
    const value = rows[downward ? row : rowCount - 1 - row][Math.floor(((j + 0.5) * columnCount) / width)];
    if (value === null || Number.isNaN(value)) return GREY;
    return shades[Math.round(Math.max(0, Math.min(1, (value - low) / span)) * (SHADES - 1))];
  });
  const trueAspect = Math.abs((yEdges[1] - yEdges[0]) / (xEdges[1] - xEdges[0]));
  const { layout, heading } = framed(options, Math.max(0.2, Math.min(2, trueAspect)), BAR.margin);
  const frame = {
    x: layout.marginLeft,
    y: layout.marginTop,
    width: layout.width - layout.marginLeft - BAR.margin,
    height: layout.height - layout.marginTop - layout.marginBottom,
  };
  const image =
    (href: string, place: object): Plot.Markish =>
    (_index, _scales, _values, _dimensions, { document }) => {
      const element = document.createElementNS("http://www.w3.org/2000/svg", "image");
      for (const [name, value] of Object.entries({ ...place, href, preserveAspectRatio: "none" }))
        element.setAttribute(name, String(value));
      return element;
    };
  const decade = 10 ** Math.floor(Math.log10(span / 4));
  const step = decade * ([1, 2, 5].find((k) => span / (k * decade) < 8) ?? 10);
  const ticks = Array.from({ length: 9 }, (_, k) => step * (Math.ceil(low / step - 1e-9) + k) + 0).filter(
    (tick) => tick <= low + span * (1 + 1e-9),
  );
  const besideBar = (text: string, more: Plot.TextOptions) =>
    Plot.text([text], { frameAnchor: "right", text: (line) => line, ...more });
  return renderSvg({
    ...layout,
    x: axis(options.xLabel, "x", {
      domain: xEdges,
      ticks: Math.abs(xEdges[1]) > 1e5 ? 4 : Math.min(7, columnCount),
    }),
    y: axis(options.yLabel, "y", {
      domain: yEdges,
      reverse: downward,
      ticks: Math.min(rowCount, Math.ceil(frame.height / 60)),
    }),
    marks: [
      image(cells, frame),
      image(
        imageUrl(1, SHADES, (i) => shades[SHADES - 1 - i]),
        { ...frame, x: frame.x + frame.width + BAR.gap, width: BAR.width },
      ),
      ticks.map((tick) =>
        besideBar(tickText(tick), {
          textAnchor: "start",
          dx: BAR.gap + BAR.width + 5,
          dy: (0.5 - (tick - low) / span) * frame.height,
        }),
      ),
      besideBar(plainText(options.valueLabel, 50), {
        textAnchor: "middle",
        rotate: -90,
        dx: BAR.margin - 16,
      }),
      heading,
      Plot.dot(markers, { x: "x", y: "y", r: 3.5, fill: "currentColor", stroke: "white" }),
      Plot.text(markers, {
        x: "x",
        y: "y",
        text: ({ label }) => plainText(label, 20),
        dy: -13,
        fill: "currentColor",
        stroke: "white",
        strokeWidth: 3,
        fontSize: 12,
      }),
    ],
  });
}
