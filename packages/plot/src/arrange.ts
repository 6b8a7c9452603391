import { requireKeys } from "@shadowfield/core/parts";
import { atTopLeft, plainText, renderSvg } from "./svg.js";

/** What {@link arrangeFigures} puts on one page. */
export interface ArrangeOptions {
  readonly title: string;
  readonly subtitle?: string;
  /** SVG documents from this package, row by row. */
  readonly figures: readonly string[];
  /** Default 2. */
  readonly columns?: number;
}

const HEADING = 64;

const sizeOf = (svg: string, name: "width" | "height") =>
  Number(new RegExp(`^<svg[^>]* ${name}="([\\d.]+)"`).exec(svg)?.[1]);

/** Several figures in a grid under one heading. Returns an SVG document. */
export function arrangeFigures(options: ArrangeOptions): string {
  const {
    title,
    subtitle = "",
    figures,
    columns = 2,
  } = requireKeys("", options, ["title", "subtitle", "figures", "columns"]);
  const [cellWidth, cellHeight] = (["width", "height"] as const).map((name) =>
    Math.max(...figures.map((svg) => sizeOf(svg, name))),
  );
  const width = cellWidth * Math.min(columns, figures.length);
  const page = renderSvg({
    width,
    height: HEADING + cellHeight * Math.ceil(figures.length / columns),
    margin: 0,
    marks: [
      atTopLeft(plainText(title, Math.floor(width / 10.5)), { dx: 20, dy: 14, fontSize: 19 }),
      atTopLeft(plainText(subtitle, Math.floor(width / 6.7)), { dx: 20, dy: 42, fill: "#555555" }),
    ],
  });
  const placed = figures.map((svg, i) => {
    const corner = `${cellWidth * (i % columns)} ${HEADING + cellHeight * Math.floor(i / columns)}`;
    // A figure's own style sheet would size it for a web page.
    return `<g transform="translate(${corner})">${svg
      .trim()
      .replace(/ class="plot[^"]*"/, "")
      .replace(/<style>.*?<\/style>/s, "")}</g>`;
  });
  return `${page.slice(0, page.lastIndexOf("</svg>"))}${placed.join("")}</svg>\n`;
}
