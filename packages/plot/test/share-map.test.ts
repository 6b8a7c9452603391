import { DOMParser } from "linkedom";
import { expect, it } from "vitest";
import { shareMap } from "../src/index.js";

const parse = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml");
const shapesOf = (svg, group) => [...parse(svg).querySelectorAll(`g[aria-label="${group}"] > *`)];
const numbersOf = (shape) =>
  shape
    .getAttribute("d")
    .match(/-?[\d.]+/g)
    .map(Number);
const brightnessOf = (shape) =>
  [1, 3, 5].reduce((sum, at) => sum + parseInt(shape.getAttribute("fill").slice(at, at + 2), 16), 0);

/** Each dot in pixels to the right of the receiver and above it, the weakest first. */
function dotsOf(points) {
  const svg = shareMap({ title: "Shares", points });
  const [x, y] = numbersOf(shapesOf(svg, "receiver")[0]);
  return shapesOf(svg, "points").map((dot) => [dot.getAttribute("cx") - x, y - dot.getAttribute("cy")]);
}

it("draws east to the right and north up, to scale", () => {
  const [north, east] = dotsOf([
    { xM: 100, yM: 0, share: 0.9 },
    { xM: 0, yM: 200, share: 0.1 },
  ]);
  expect([north[0], east[1]]).toEqual([0, 0]);
  expect(east[0]).toBeGreaterThan(100);
  expect(north[1] / east[0]).toBeCloseTo(2, 2);
});

it("gives each decade of a wide layout the same room", () => {
  const [near, middle, far] = dotsOf([1, 2, 3].map((k) => ({ xM: 10 ** k, yM: 0, share: k / 6 })));
  expect(far[0] - middle[0]).toBeGreaterThan(100);
  expect(far[0] - middle[0]).toBeCloseTo(middle[0] - near[0], 0);
});

it("draws a larger share darker, and an area that crosses 0° on the right", () => {
  const ring = { minRadiusM: 50, maxRadiusM: 100 };
  const areas = [
    { ...ring, fromDeg: 330, toDeg: 30, share: 0.9 },
    { ...ring, fromDeg: 30, toDeg: 330, share: 0.1 },
  ];
  const svg = shareMap({ title: "Shares", areas });
  const [strong, weak] = shapesOf(svg, "areas");
  expect(brightnessOf(strong)).toBeLessThan(brightnessOf(weak));
  const xs = numbersOf(strong).filter((_, k) => k % 2 === 0);
  expect(Math.min(...xs)).toBeGreaterThan(numbersOf(shapesOf(svg, "receiver")[0])[0]);
});

it("keeps a label as text, and takes a point on the receiver and a share of 0", () => {
  const points = [
    { xM: 0, yM: 0, share: 1, label: "<script>&" },
    { xM: 5, yM: 5, share: 0 },
  ];
  const svg = shareMap({ title: "<script>", points });
  expect(svg).not.toMatch(/<script|NaN|Infinity/);
  expect([...parse(svg).querySelectorAll("text")].map((text) => text.textContent)).toContain("<script>&");
});

it("refuses an empty picture, and a range from 0", () => {
  expect(() => shareMap({ title: "" })).toThrow(/nothing to plot/);
  expect(() => shareMap({ title: "", points: [{ xM: 1, yM: 1, share: 1 }], range: [0, 1] })).toThrow(/range/);
});
