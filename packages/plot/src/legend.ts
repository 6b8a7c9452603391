import type * as Plot from "@observablehq/plot";
import { plainText } from "./svg.js";

/** What one series looks like. */
export interface LegendKey {
  readonly label: string;
  readonly color: string;
  readonly isDot: boolean;
  readonly dash?: string;
}

const [ROW, SAMPLE, LETTER] = [19, 26, 7.2];

/** Keys in rows under the axis, where they hide no data. A key without a label is left out. */
export function legendBelow<
  Layout extends Record<"width" | "height" | "marginLeft" | "marginBottom", number>,
>(keys: readonly LegendKey[], layout: Layout): { layout: Layout; mark: Plot.Markish } {
  let [x, rows] = [Infinity, 0];
  const placed = keys
    .filter(({ label }) => label !== "")
    .map((key) => {
      const text = plainText(key.label, 55);
      const width = SAMPLE + 22 + LETTER * text.length;
      if (x + width > layout.width) [x, rows] = [layout.marginLeft, rows + 1];
      x += width;
      return { ...key, text, x: x - width, y: layout.height + ROW * (rows - 0.7) };
    });
  const mark: Plot.Markish = (_index, _scales, _values, _dimensions, { document }) => {
    const element = (name: string, attributes: object) => {
      const made = document.createElementNS("http://www.w3.org/2000/svg", name);
      for (const [key, value] of Object.entries(attributes))
        if (value !== undefined) made.setAttribute(key, String(value));
      return made;
    };
    const group = element("g", { "aria-label": "legend", "text-anchor": "start" });
    for (const { x, y, text, color, isDot, dash } of placed) {
      const label = element("text", { x: x + SAMPLE + 6, y: y + 4.5 });
      label.textContent = text;
      group.append(
        isDot
          ? element("circle", { cx: x + SAMPLE / 2, cy: y, r: 3.5, fill: color })
          : element("path", {
              d: `M${x} ${y}h${SAMPLE}`,
              stroke: color,
              "stroke-width": 2,
              "stroke-dasharray": dash,
            }),
        label,
      );
    }
    return group;
  };
  const extra = ROW * rows;
  return {
    layout: { ...layout, height: layout.height + extra, marginBottom: layout.marginBottom + extra },
    mark,
  };
}
