import fc from "fast-check";
import { expect, it } from "vitest";
import { minimize } from "../src/index.js";
import { panelRule, smoothPanels } from "../src/parts.js";

function integral(f, from, to) {
  const { nodes, weights } = panelRule(smoothPanels(f, [from, to], 1e-13));
  return nodes.reduce((sum, x, i) => sum + weights[i] * f(x), 0);
}

it("integrates across a jump and a kink wherever they lie", () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-6, max: 1 - 1e-6, noNaN: true }), (edge) => {
      expect(integral((x) => (x < edge ? 1 : 0), 0, 1)).toBeCloseTo(edge, 9);
      expect(integral((x) => Math.max(0, edge - x), 0, 1)).toBeCloseTo(edge ** 2 / 2, 9);
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(integral(Math.sqrt, 0, 4)).toBeCloseTo(16 / 3, 10);
});

it("minimises Rosenbrock's valley, and stops at a wall", () => {
  const valley = minimize(([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2, [-1.2, 1]);
  expect(valley).toMatchObject({ converged: true, point: [expect.closeTo(1, 5), expect.closeTo(1, 5)] });
  expect(minimize(([x]) => (x < 2 ? NaN : x), [5]).point[0]).toBeCloseTo(2, 5);
  expect(minimize(([x]) => x, [0]).converged).toBe(false);
});
