// Fixed positions with their own names, losses, spreads and activities.
import { normalQuantile } from "@shadowfield/numerics";
import { describe, expect, it } from "vitest";
import { NO_REUSE } from "../src/engine/job.js";
import { plainEngine } from "../src/engine/plain-engine.js";
import { aggregateInterference, interferenceMoments, parseScenario, scenarioPresets } from "../src/index.js";
import { simdKernel } from "../src/kernel/kernel.js";
import { sharedLayoutEngine } from "../src/kernel/shared-layout-engine.js";
import { linkBudget } from "../src/scenario/link-budget.js";
import { expectRelative } from "./helpers.js";

const scenarioOf = (lists, others = {}) => ({
  layout: { kind: "fixed", ...lists },
  pathLoss: scenarioPresets.annulus.pathLoss,
  sigma: { kind: "constant", db: 8 },
  correlation: { kind: "exponential", decorrelationM: 100 },
  ...others,
});

const PAIR = {
  positionsM: [
    [100, 0],
    [100, 50],
  ],
  powersDbm: [20, 30],
  lossesDb: [100, 113],
  sigmasDb: [3, 5],
  activities: [0.9, 0.4],
};

describe("a pair with a scenario's activity of 0.5", () => {
  const scenario = scenarioOf(PAIR, { activity: 0.5 });
  const [s, t] = PAIR.sigmasDb.map((db) => (db * Math.LN10) / 10);
  const [p, q] = [0.45, 0.2];
  const [a, b] = [10 ** -8 * Math.exp(s ** 2 / 2), 10 ** -8.3 * Math.exp(t ** 2 / 2)];
  const mean = p * a + q * b;
  const variance =
    p * a ** 2 * Math.exp(s ** 2) +
    q * b ** 2 * Math.exp(t ** 2) +
    2 * p * q * a * b * Math.exp(s * t * Math.exp(-0.5)) -
    mean ** 2;

  it("has the moments of the closed form", () => {
    const { meanMw, varianceMw2 } = interferenceMoments(scenario);
    expectRelative(meanMw, mean, 1e-12);
    expectRelative(varianceMw2, variance, 1e-12);
  });

  it("is simulated with that mean, and is silent as often as both are off", () => {
    const parsed = parseScenario(scenario);
    const job = { sampling: { method: "cholesky" }, reuse: NO_REUSE, seed: 1 };
    const trials = 2e5;
    const samples = sharedLayoutEngine(simdKernel(), parsed, linkBudget(parsed), job)(0, trials);
    const average = samples.reduce((sum, mw) => sum + mw) / trials;
    expect(Math.abs(average - mean)).toBeLessThan(4 * Math.sqrt(variance / trials));
    const silence = (1 - p) * (1 - q);
    const silent = samples.filter((mw) => mw === 0).length / trials;
    expect(Math.abs(silent - silence)).toBeLessThan(4 * Math.sqrt((silence * (1 - silence)) / trials));
  });
});

it("gives one audible device the lognormal law of its own loss and spread", async () => {
  const scenario = scenarioOf({ ...PAIR, powersDbm: [20, 300], lossesDb: [100, 0], activities: [1, 0] });
  const { quantiles } = await aggregateInterference(scenario, {
    seed: 1,
    trials: 1e5,
    quantiles: [0.1, 0.99],
  });
  for (const { p, dbm, lowDbm, highDbm } of quantiles) {
    expect(highDbm - lowDbm).toBeLessThan(0.3);
    expect(Math.abs(dbm - (-80 + 3 * normalQuantile(p)))).toBeLessThan(highDbm - lowDbm);
  }
});

it.each(["cholesky", "independent"])("matches the plain twin by %s over more than one chunk", (method) => {
  const each = (valueOf) => Array.from({ length: method === "cholesky" ? 300 : 1300 }, (_, i) => valueOf(i));
  const scenario = parseScenario(
    scenarioOf({
      positionsM: each((i) => [(60 + i) * Math.cos(i), (60 + i) * Math.sin(i)]),
      lossesDb: each((i) => 100 + (i % 13)),
      sigmasDb: each((i) => i % 9),
      activities: each((i) => (i % 5) / 4),
    }),
  );
  const job = [scenario, linkBudget(scenario), { sampling: { method }, reuse: NO_REUSE, seed: 2 }];
  const expected = plainEngine(...job)(3, 21);
  sharedLayoutEngine(simdKernel(), ...job)(3, 21).forEach((mw, i) => expectRelative(mw, expected[i], 5e-4));
});

it("takes a device on the receiver if its loss is given", () => {
  const positionsM = [
    [0, 0],
    [100, 50],
  ];
  expect(interferenceMoments(scenarioOf({ ...PAIR, positionsM })).meanMw).toBe(
    interferenceMoments(scenarioOf(PAIR)).meanMw,
  );
  expect(() => parseScenario(scenarioOf({ positionsM, ids: ["mast", "roof"] }))).toThrow(/"mast", is on the/);
});

it.each([
  [{ lossesDb: [100] }, /layout.lossesDb holds 1 losses for 2 positions/],
  [{ lossesDb: [100, -113] }, /layout.lossesDb\[1\].*not a gain/],
  [{ sigmasDb: [3, -1] }, /layout.sigmasDb\[1\]/],
  [{ activities: [90, 40] }, /not a percentage/],
  [{ activities: [0, 0] }, /all 0/],
  [{ ids: ["a", "a"] }, /layout.ids holds "a" twice/],
])("refuses %j", (change, message) =>
  expect(() => parseScenario(scenarioOf({ ...PAIR, ...change }))).toThrow(message),
);
