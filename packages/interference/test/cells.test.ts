import { normalQuantile } from "@shadowfield/numerics";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cellsOf } from "../src/cells/builder.js";
import { CellPlanner } from "../src/cells/plan/cell-planner.js";
import { AliasTable } from "../src/cells/trial/alias-table.js";
import { PlainKernel } from "../src/cells/trial/plain-kernel.js";
import { cellEngine } from "../src/cells/trial/trials.js";
import { aggregateInterference, parseScenario, scenarioPresets } from "../src/index.js";
import { aggregateInterference as onThreads } from "../dist/node/index.js";
import { plannerFor } from "../src/plan/choice.js";
import { linkBudget } from "../src/scenario/link-budget.js";
import { asReference, expectAgreement, paperCase } from "./helpers.js";

const alone = { seed: 1, independent: false };
const annulus = (minRadiusM, maxRadiusM) => ({ kind: "annulus", minRadiusM, maxRadiusM });
const sites = {
  layout: annulus(50, 500),
  pathLoss: { kind: "log-distance", exponent: 3.3 },
  sigma: { kind: "constant", db: 7 },
  nuggetDb: 2.5,
  correlation: { kind: "exponential", decorrelationM: 64 },
};
const clusters = (count, maxRadiusM) => ({
  kind: "clustered",
  clusters: count,
  sdM: 30,
  radiusM: 90,
  centers: annulus(120, maxRadiusM),
});
const spiral = Array.from({ length: 400 }, (_, i) =>
  [Math.cos(2.4 * i), Math.sin(2.4 * i)].map((x) => x * (60 + i)),
);

const SCENARIOS = {
  "a Poisson count, faded and half active": {
    ...sites,
    interferers: 220,
    count: "poisson",
    activity: 0.5,
    fading: { kind: "rayleigh" },
  },
  "an anisotropic model": {
    ...sites,
    interferers: 120,
    correlation: {
      kind: "anisotropic",
      model: { kind: "exponential", decorrelationM: 200 },
      acrossRatio: 0.25,
    },
  },
  "a model of angle": {
    ...sites,
    interferers: 120,
    correlation: { kind: "angle-exponential", decayPerRad: 1 },
  },
  "a smooth model": {
    ...sites,
    interferers: 120,
    nuggetDb: 0,
    correlation: { kind: "matern", decorrelationM: 150, nu: 2.5 },
  },
  "a rectangle off to one side": {
    ...sites,
    interferers: 120,
    layout: { kind: "rectangle", minXM: 100, maxXM: 900, minYM: -50, maxYM: 300 },
  },
  "a few clusters": { ...sites, interferers: 150, layout: clusters(5, 600) },
  "many clusters": { ...sites, interferers: 150, layout: clusters(200, 2000) },
  "a long table": {
    ...sites,
    layout: { kind: "fixed", positionsM: spiral, activities: spiral.map((_, i) => (i % 3 ? 1 : 0.3)) },
  },
};

test.each(Object.entries(SCENARIOS))(
  "agrees with Cholesky's exact trials: %s",
  { tags: "long" },
  async (_, scenario) => {
    const reuse = scenario.layout.kind === "fixed" ? undefined : { trialsPerLayout: 4 };
    const exact = await aggregateInterference(scenario, {
      ...alone,
      method: "cholesky",
      trials: 12_000,
      reuse,
    });
    const cells = await aggregateInterference(scenario, {
      ...alone,
      method: "cells",
      trials: 20_000,
      importanceSampling: true,
    });
    expectAgreement(cells.quantiles, asReference(exact));
  },
);

test.each(["annulus", "gaussian-cluster", "square-12db"])(
  "a default run of %s is within ±0.1 dB, and agrees with numpy",
  async (id) => {
    const result = await aggregateInterference(scenarioPresets[id], alone);
    expect(result.method).toBe("cells");
    for (const { lowDbm, highDbm } of result.quantiles) expect(highDbm - lowDbm).toBeLessThanOrEqual(0.2);
    expectAgreement(result.quantiles, paperCase(id, 1000).correlated);
  },
);

test("keeps to cells for a width that they barely reach, where any other trial takes half a second", () => {
  const layout = { kind: "clustered", clusters: 20, sdM: 40, radiusM: 120, centers: annulus(200, 5000) };
  const scenario = parseScenario({ ...sites, interferers: 1e5, layout });
  const wishes = { method: "auto", quantiles: [0.01], thresholdsDbm: [], widthDb: 0.2 };
  const planner = plannerFor(scenario, linkBudget(scenario), { ...wishes, budgetNs: 4e9, cellBudgetNs: 2e9 });
  expect(planner).toBeInstanceOf(CellPlanner);
  expect(planner.forecast().isUnbiased).toBe(false);
});

test("draws the near interferers of a wide layout, on which its low levels depend", async () => {
  const wide = {
    ...sites,
    interferers: 3000,
    layout: annulus(50, 9000),
    correlation: { kind: "exponential", decorrelationM: 1e-3 },
  };
  // With no correlation to speak of, the convolution is the truth.
  const { quantiles, independent, cells } = await aggregateInterference(wide, { seed: 1 });
  expect(cells.pooled).toBeGreaterThan(2000);
  expect(independent.method).toBe("convolution");
  expectAgreement(quantiles, asReference(independent), 0.06);
});

test("is a lognormal for a billion interferers that share their shadowing", async () => {
  const correlation = { kind: "exponential", decorrelationM: 1e9 };
  const { quantiles, meanDbm } = await aggregateInterference(
    { ...sites, interferers: 1e9, correlation },
    { ...alone, quantiles: [0.01, 0.5, 1 - 1e-8] },
  );
  const quantilesDb = quantiles.map(({ p }) => meanDbm - (49 * Math.LN10) / 20 + 7 * normalQuantile(p));
  expectAgreement(quantiles, { quantilesDb, standardErrorDb: [0, 0, 0] }, 0.08);
});

function pushedCells(input) {
  const scenario = parseScenario(input);
  const budget = linkBudget(scenario);
  const wishes = {
    isIndependent: false,
    weighting: true,
    quantiles: [1e-3, 1 - 1e-6],
    thresholdsDbm: [],
    budgetNs: 1e9,
  };
  return cellsOf(new CellPlanner(scenario, budget, wishes).plan(500).sampling, scenario, budget);
}

test.each(["a Poisson count, faded and half active", "many clusters", "a long table"])(
  "has true weights, a twin, and no memory: %s",
  (name) => {
    const { model, mixture } = pushedCells(SCENARIOS[name]);
    const count = 20_000;
    const results = cellEngine(model, mixture, 3)(0, count);
    // Weights have a mean of 1 only if each push's likelihood ratio is that of the law that it draws from.
    const weights = results.subarray(count);
    const [mean, square] = [1, 2].map(
      (order) => weights.reduce((sum, weight) => sum + weight ** order, 0) / count,
    );
    expect(Math.abs(mean - 1)).toBeLessThan(4 * Math.sqrt((square - mean ** 2) / count));

    const piece = cellEngine(model, mixture, 3)(101, 50);
    expect([...piece]).toEqual([...results.subarray(101, 151), ...weights.subarray(101, 151)]);
    const twin = cellEngine(model, mixture, 3, { kernel: new PlainKernel() })(101, 50);
    twin.forEach((value, i) => expect(Math.abs(value / piece[i] - 1)).toBeLessThan(5e-3));
  },
);

test("gives one answer on any number of threads", async () => {
  const options = { ...alone, trials: 250_000, quantiles: [0.5, 1 - 1e-5], shares: false };
  const [one, three] = await Promise.all(
    [1, 3].map((threads) => onThreads({ ...sites, interferers: 1e5 }, { ...options, threads })),
  );
  expect(three.importanceSampling).toBe(true);
  expect(JSON.stringify(three)).toBe(JSON.stringify(one));
});

test("an alias table gives each index its weight", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(50), { minLength: 1, maxLength: 12 }), (counts) => {
      const all = counts.reduce((sum, count) => sum + count, 0);
      fc.pre(all > 0);
      const table = new AliasTable(Float64Array.from(counts));
      // Thresholds are multiples of 1 / all, so this grid of uniforms gives the exact law.
      const hits = counts.map(() => 0);
      for (let i = 0; i < counts.length; i++)
        for (let k = 0; k < all; k++) hits[table.pick((i + 0.5) / counts.length, (k + 0.5) / all)]++;
      expect(hits).toEqual(counts.map((count) => count * counts.length));
    }),
    { seed: 1 },
  );
});

test(
  "takes a sigma of 30 dB, whose cells' covariance is far from positive definite",
  { tags: "long" },
  async () => {
    const extreme = { ...sites, interferers: 12, sigma: { kind: "constant", db: 30 } };
    const exact = await aggregateInterference(extreme, { ...alone, method: "cholesky", trials: 20_000 });
    const forced = await aggregateInterference(extreme, { ...alone, method: "cells", trials: 2000 });
    expectAgreement(forced.quantiles, asReference(exact), 3);
  },
);
