import { expect, test } from "vitest";
import { plannerFor } from "../src/plan/choice.js";
import { aggregateInterference, parseScenario, scenarioPresets } from "../src/index.js";
import { simulatedLaw } from "../src/run/distribution.js";
import { onThisThread } from "../src/run/executor.js";
import { Simulation } from "../src/run/simulation.js";
import { linkBudget } from "../src/scenario/link-budget.js";
import { expectAgreement, readJson } from "./helpers.js";

/** Exact covariances in numpy: the annulus and two exponential models, then few, faded, wide and on-off interferers. */
const tails = readJson("../../../apps/bench/baselines/tails.json").cases;
const rare = readJson("vectors/rare-levels.json");
const alone = { seed: 1, independent: false };

test.each(tails)("reaches 1 − 10⁻⁸ within ±0.15 dB: $id", async ({ scenario, p, dbm, standardErrorDb }) => {
  const result = await aggregateInterference(scenario, { ...alone, quantiles: p });
  expect(result).toMatchObject({ method: "cells", importanceSampling: true, warnings: [] });
  expect(result.biasBound).toBeLessThan(0.334);
  expectAgreement(result.quantiles, { quantilesDb: dbm, standardErrorDb }, 0.15 / 1.96);
});

test.each(rare.cases)("agrees with numpy from 1 % to 1 − 10⁻⁶: $name", { tags: "long" }, async (one) => {
  const [quantiles, quantilesDb, standardErrorDb] = [rare.p, one.dbm, one.standardErrorDb].map((all) =>
    all.slice(1),
  );
  const result = await aggregateInterference(one.scenario, { ...alone, quantiles });
  expectAgreement(result.quantiles, { quantilesDb, standardErrorDb }, 0.1);
});

const SEEDS = 200;
const coverageCases = [
  { name: "fitted", scenario: tails[2].scenario, truthDbm: tails[2].dbm[5] },
  ...rare.cases.map(({ name, scenario, dbm }) => ({ name, scenario, truthDbm: dbm[5] })),
];

test.each(coverageCases)(
  "covers the level at 1 − 10⁻⁶ for 90 % of seeds: $name",
  { tags: "long" },
  async ({ scenario: input, truthDbm }) => {
    const [p, trials] = [1 - 1e-6, 3000];
    const scenario = parseScenario(input);
    const wishes = {
      method: "auto",
      quantiles: [p],
      thresholdsDbm: [],
      trials,
      budgetNs: 1e9,
      cellBudgetNs: 1e9,
    };
    const plan = plannerFor(scenario, linkBudget(scenario), wishes).plan(trials);
    let covered = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const simulation = new Simulation(plan, { scenario, seed, executor: onThisThread, stage: "trials" });
      await simulation.runTo(trials);
      const level = simulatedLaw(simulation).quantile(p);
      if (level.resolved !== false && level.lowDbm <= truthDbm && truthDbm <= level.highDbm) covered++;
    }
    expect(covered).toBeGreaterThanOrEqual(0.9 * SEEDS);
  },
);

test("bounds the bias of a low level among few strong interferers", async () => {
  const { scenario, dbm, standardErrorDb } = rare.cases.find(({ name }) => name === "wide");
  const { quantiles } = await aggregateInterference(scenario, { ...alone, quantiles: [1e-4] });
  // Chance alone would give this level a narrower interval than its bias allows.
  expect(quantiles[0].lowDbm).toBeLessThan(dbm[0] + standardErrorDb[0]);
  expect(quantiles[0].highDbm).toBeGreaterThan(dbm[0] - standardErrorDb[0]);
  expect(quantiles[0].highDbm - quantiles[0].lowDbm).toBeLessThan(0.6);
});

test("finds a threshold's rare probability by itself", async () => {
  const { scenario, dbm } = tails[1];
  const { exceedances, importanceSampling } = await aggregateInterference(scenario, {
    ...alone,
    trials: 20_000,
    thresholdsDbm: [dbm[5], 200],
  });
  expect(importanceSampling).toBe(true);
  const [{ probability, low, high }, beyond] = exceedances;
  expect(high / low).toBeLessThan(1.6);
  expect(Math.abs(Math.log(probability / 1e-6))).toBeLessThan(Math.log(high / low));
  expect(beyond).toMatchObject({ probability: 0, low: 0, resolved: false });
  expect(beyond.high).toBeLessThan(1e-8);
});

test("marks a level that plain trials do not reach", async () => {
  const options = { ...alone, trials: 2000, quantiles: [0.5, 1 - 1e-6] };
  for (const plain of [{ method: "field" }, { importanceSampling: false }]) {
    const { quantiles, warnings, shares } = await aggregateInterference(scenarioPresets.annulus, {
      ...options,
      ...plain,
    });
    expect(quantiles.map(({ resolved }) => resolved)).toEqual([undefined, false]);
    expect(warnings.join()).toContain("0.999999");
    expect(shares.levelDbm).toBe(quantiles[0].dbm);
  }
});

test("keeps samples plain under importance sampling", async () => {
  const { scenario, dbm } = tails[2];
  const trials = 20_000;
  const options = { ...alone, trials, quantiles: [1 - 1e-6], keepSamples: true };
  const { samplesDbm, importanceSampling } = await aggregateInterference(scenario, options);
  expect(importanceSampling).toBe(true);
  expect(samplesDbm).toHaveLength(trials);
  const above = samplesDbm.filter((sample) => sample > dbm[2]).length;
  expect(Math.abs(above - 0.01 * trials)).toBeLessThan(4 * Math.sqrt(0.01 * trials));
});

test("refuses importance sampling where there is none", async () => {
  const run = (options) =>
    aggregateInterference(scenarioPresets.annulus, { importanceSampling: true, ...options });
  await expect(run({ method: "cholesky" })).rejects.toThrow(/no importance sampling/);
  await expect(run({ extrapolateFrom: 100 })).rejects.toThrow(/extrapolation/);
  await expect(run({ reuse: { trialsPerLayout: 8 } })).rejects.toThrow(/nothing to reuse/);
});
