import { decode } from "fast-png";
import { DOMParser } from "linkedom";
import { expect, it } from "vitest";
import { arrangeFigures, estimateMap, heatMap, lineChart, pointMap, stemChart } from "../src/index.js";

const HOSTILE = '</text><script>alert("$&")</script>';
const labels = { title: HOSTILE, subtitle: HOSTILE, xLabel: HOSTILE, yLabel: HOSTILE };
const grid = {
  ...labels,
  valueLabel: HOSTILE,
  rows: [
    [-1, null],
    [1, 0],
  ],
  xEdges: [0, 2],
  yEdges: [0, 2],
};
const parse = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml");

it("keeps a user's text as text in every figure", () => {
  const figures = [
    lineChart({
      ...labels,
      curves: [
        {
          label: HOSTILE,
          points: [
            [0, 1],
            [1, null],
            [2, 0],
          ],
        },
      ],
    }),
    estimateMap({
      ...labels,
      estimates: [
        {
          at: [1, 1],
          label: HOSTILE,
          truth: [1, 1],
          outline: [
            [0, 0],
            [2, 0],
            [1, 3],
          ],
        },
      ],
      stations: [{ at: [1, 1], label: HOSTILE }],
      stationLabel: HOSTILE,
    }),
    stemChart({ ...labels, values: [-1, 2] }),
    pointMap({ ...labels, points: [{ x: 1, y: 1, weight: 0 }], hub: [1, 1] }),
    heatMap({ ...grid, markers: [{ x: 1, y: 1, label: HOSTILE }] }),
  ];
  const svg = arrangeFigures({ title: HOSTILE, figures });
  expect(parse(svg).querySelectorAll("svg")).toHaveLength(6);
  expect(svg).not.toMatch(/<script|NaN/);
  expect([...parse(svg).querySelectorAll("text")].map((text) => text.textContent)).toContain(HOSTILE);
});

it("puts row 0 of a map at the bottom, and of a matrix at the top", () => {
  function topLeft(options) {
    const href = parse(heatMap({ ...grid, ...options }))
      .querySelector("image")
      .getAttribute("href");
    const [red, , blue] = decode(Buffer.from(href.split(",")[1], "base64")).data;
    return red > blue ? "positive" : "negative";
  }
  expect([topLeft({}), topLeft({ downward: true })]).toEqual(["positive", "negative"]);
});
