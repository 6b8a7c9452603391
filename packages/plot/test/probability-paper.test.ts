import { normalCdf } from "@shadowfield/numerics";
import { expect, it } from "vitest";
import { probabilityPaper } from "../src/index.js";

const points = [-3, -1, 0.5, 3].map((z) => ({
  p: normalCdf(z),
  db: 8 * z,
  lowDb: 8 * z - 1,
  highDb: z === 3 ? Infinity : 8 * z + 1,
}));
const paper = (changes) =>
  probabilityPaper({ title: "t", levelLabel: "dBm", curves: [{ label: "c", points }], ...changes });

it("draws a lognormal as a straight line, with a band that stays finite", () => {
  const svg = paper();
  const path = /aria-label="line".*? d="M([^"]*)"/s
    .exec(svg)[1]
    .split("L")
    .map((pair) => pair.split(",").map(Number));
  const slopes = path.slice(1).map(([x, y], i) => (y - path[i][1]) / (x - path[i][0]));
  expect(slopes).toEqual([slopes[0], slopes[0], slopes[0]].map((slope) => expect.closeTo(slope, 3)));
  expect(svg).toContain('aria-label="area"');
  expect(svg).toContain("99 %");
  expect(svg).not.toMatch(/NaN|Infinity/);
});

it("keeps a user's text as text", () => {
  const text = '</text><script>a&b"\u0000\u00a0';
  const svg = paper({ title: text, subtitle: text, levelLabel: text, curves: [{ label: text, points }] });
  expect(svg).not.toMatch(/<script|&(?!lt;|gt;|amp;|quot;|#\d+;)/);
  expect(svg).not.toContain("\u0000");
  expect(svg.split("&lt;/text&gt;&lt;script&gt;a&amp;b")).toHaveLength(5);
});

it("says so when there is nothing but zero power", () => {
  expect(() => paper({ curves: [{ label: "c", points: [{ p: 0.5, db: -Infinity }] }] })).toThrow(
    "nothing to plot",
  );
});
