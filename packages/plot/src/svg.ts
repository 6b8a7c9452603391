import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";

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
