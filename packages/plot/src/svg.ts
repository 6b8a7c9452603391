import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { FigureOptions } from "./api.js";

/** Colours that stay apart for colour-blind readers (Okabe and Ito). */
export const SERIES_COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/** A user's text on one line of at most `length` characters, without those that XML forbids. */
export function plainText(text: string, length: number): string {
  const characters = [...text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : characters.join("");
}

/** Renders a plot as a standalone SVG document on white, with no browser needed. */
export function renderSvg(options: Plot.PlotOptions): string {
  const { document } = parseHTML("<!doctype html><html><body></body></html>");
  const svg = Plot.plot({ ...options, document });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("font-family", "Inter, system-ui, sans-serif");
  svg.setAttribute("font-size", "13");
  svg.setAttribute("color", "#1a1a1a");
  const background = document.createElementNS("http://www.w3.org/2000/svg", "rect");
  for (const [name, value] of Object.entries({ width: "100%", height: "100%", fill: "white" }))
    background.setAttribute(name, value);
  svg.prepend(background);
  return `${svg.outerHTML}\n`;
}

export const atTopLeft = (text: string, options: Plot.TextOptions) =>
  Plot.text([text], { frameAnchor: "top-left", text: (line) => line, ...options });

const MARGINS = { marginTop: 58, marginRight: 30, marginBottom: 52, marginLeft: 86 };

/** The size, margins and heading of a figure whose frame is `aspect` times as high as wide. */
export function framed(
  { title, subtitle = "", width = 560 }: FigureOptions,
  aspect: number,
  marginRight = MARGINS.marginRight,
) {
  const frameWidth = width - MARGINS.marginLeft - marginRight;
  const room = width - MARGINS.marginLeft;
  return {
    layout: {
      ...MARGINS,
      marginRight,
      width,
      height: Math.round(aspect * frameWidth) + MARGINS.marginTop + MARGINS.marginBottom,
    },
    heading: [
      Plot.frame({ strokeOpacity: 0.4 }),
      atTopLeft(plainText(title, Math.floor(room / 8)), { dy: -44, fontSize: 15 }),
      atTopLeft(plainText(subtitle, Math.floor(room / 6.2)), { dy: -22, fontSize: 12, fill: "#555555" }),
    ],
  };
}

/** Short for any size, and never in the engineering notation that would turn 0.002 into "2m". */
export const tickText = (value: number) =>
  (value !== 0 && Math.abs(value) < 1e-4
    ? Number(value.toPrecision(4)).toExponential()
    : String(Number(value.toPrecision(10)))
  ).replaceAll("-", "−");

export function axis(label: string, side: "x" | "y", more: Plot.ScaleOptions = {}): Plot.ScaleOptions {
  const hasLongTicks = [...(more.domain ?? [])].some(
    (end) => end !== 0 && !(Math.abs(end) > 0.01 && Math.abs(end) < 1e4),
  );
  return {
    label: plainText(label, 70),
    labelAnchor: "center",
    labelArrow: "none",
    labelOffset: side === "x" ? 40 : hasLongTicks ? 84 : 64,
    tickFormat: tickText,
    ...more,
  };
}

export function rangeOf(values: Iterable<number | null>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values)
    if (Number.isFinite(value)) [low, high] = [Math.min(low, Number(value)), Math.max(high, Number(value))];
  return low <= high ? [low, high] : [0, 0];
}
