// Expected values are from scipy 1.17.
import { expect, it } from "vitest";
import { betaQuantile, studentQuantile } from "../src/beta.js";
import { gaussLegendre, logBesselI0, logGamma, normalCdf, normalQuantile } from "../src/index.js";
import { endCrowdedRule } from "../src/parts.js";

const expectRelative = (actual, expected, tolerance) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance);

it.each([
  [-37, 5.7255712225239266e-300],
  [-12, 1.776482112077653e-33],
  [-5, 2.866515718791933e-7],
  [-2.01, 0.022215594429431475],
  [-1.99, 0.02329546775021182],
  [-0.3, 0.3820885778110474],
  [1.5, 0.9331927987311419],
])("normalCdf(%d)", (z, p) => expectRelative(normalCdf(z), p, 1e-12));

it.each([
  [1e-200, -30.20559417957964],
  [1e-12, -7.034483825301131],
  [0.025, -1.9599639845400545],
  [0.4999, -0.0002506628300880075],
  [0.99, 2.3263478740408408],
])("normalQuantile(%d)", (p, z) => expectRelative(normalQuantile(p), z, 1e-11));

it("has the normal's limits at the ends", () => {
  expect([normalCdf(-Infinity), normalCdf(Infinity), normalQuantile(0), normalQuantile(1)]).toEqual([
    0,
    1,
    -Infinity,
    Infinity,
  ]);
});

it.each([
  [0.001, 6.907178885383853],
  [0.5, 0.5723649429247],
  [3.7, 1.428072326665388],
  [12, 17.502307845873887],
  [1e6, 12815504.569147611],
])("logGamma(%d)", (x, value) => expectRelative(logGamma(x), value, 1e-13));

it.each([
  [0.5, 0.06154971918548119],
  [10, 7.942972083118695],
  [24.9, 22.378752955946688],
  [25.1, 22.574711224613928],
  [2000, 1995.2806727526574],
])("logBesselI0(%d)", (x, value) => expectRelative(logBesselI0(x), value, 1e-13));

it.each([
  [0.025, 3, 98, 0.006229971538306395],
  [0.975, 1, 1e9, 3.6888794473100194e-9],
  [0.025, 1e7, 99e7, 0.009993834045560762],
  [0.3, 0.5, 0.5, 0.2061073738537634],
])("betaQuantile(%d, %d, %d)", (p, a, b, x) => expectRelative(betaQuantile(p, a, b), x, 1e-7));

it.each([
  [1, 12.706204736174694],
  [5, 2.5705818356363146],
  [63, 1.998340542520741],
])("Student's t with %d degrees", (degrees, t) => expectRelative(studentQuantile(0.975, degrees), t, 1e-11));

const integrate = ({ nodes, weights }, f) => nodes.reduce((sum, x, i) => sum + weights[i] * f(x), 0);

it.each([1, 2, 7, 22])("Gauss-Legendre of order %d is exact up to its degree", (order) => {
  expectRelative(
    integrate(gaussLegendre(order), (x) => x ** (2 * order - 1)),
    1 / (2 * order),
    1e-13,
  );
});

it("integrates square-root ends with the crowded rule", () => {
  expectRelative(
    integrate(endCrowdedRule(12), (x) => Math.sqrt(x * (1 - x))),
    Math.PI / 8,
    1e-11,
  );
});
