import { describe, expect, it } from "vitest";
import { aggregateInterference, scenarioPresets } from "../src/index.js";
import { expectAgreement, expectRelative } from "./helpers.js";

const NEPERS = Math.LN10 / 10;
const run = (id, interferers, options) =>
  aggregateInterference({ ...scenarioPresets[id], interferers }, { seed: 1, independent: false, ...options });

/** The annulus's limit J from 10⁵ fields in numpy, plus 10 log10 N. */
const limitAt = (n) => ({
  quantilesDb: [-53.21, -50.47, -46.79, -42.52, -37.99].map((db) => db + 10 * Math.log10(n)),
  standardErrorDb: [0.04, 0.02, 0.015, 0.025, 0.055],
});

describe("the large-N limit", () => {
  it("is what auto picks for a million interferers", async () => {
    const result = await run("annulus", 1e6, { trials: 100_000 });
    expect(result).toMatchObject({ method: "limit", warnings: [] });
    expectAgreement(result.quantiles, limitAt(1e6));
  });

  it("is passed over where a few near interferers still dominate", async () => {
    const wide = {
      ...scenarioPresets["square-6db"],
      interferers: 50_000,
      layout: { kind: "annulus", minRadiusM: 1, maxRadiusM: 5000 },
    };
    expect((await aggregateInterference(wide, { seed: 1, trials: 1000, independent: false })).method).toBe(
      "field",
    );
  });

  it("warns when it is asked for with few interferers", async () => {
    const result = await run("annulus", 100, { method: "limit", trials: 50_000 });
    expectAgreement(result.quantiles, limitAt(100));
    expect(result.warnings).toEqual([expect.stringContaining("bias of the large-N limit")]);
  });
});

describe("extrapolation from 500 to 10⁴ interferers", () => {
  // Scales from the exact moments, and errors against direct simulation as measured in numpy.
  it.each([
    ["mean", 20, 0, [-0.65, -0.36, -0.13, 0.09, 0.07]],
    ["variance", 18.508, 0, [-0.98, -0.69, -0.47, -0.25, -0.27]],
    ["both", 18.508, 0.0221695, [1.01, 0.41, 0.02, -0.07, -0.2]],
  ])("matches the %s", async (matching, scale, offsetMw, errorsDb) => {
    const result = await run("annulus", 1e4, {
      extrapolateFrom: 500,
      matching,
      trials: 100_000,
      keepSamples: true,
    });
    expect(result.extrapolation).toEqual({
      fromInterferers: 500,
      matching,
      scale: expect.closeTo(scale, 3),
      offsetMw: expect.closeTo(offsetMw, 6),
    });
    const { quantilesDb, standardErrorDb } = limitAt(1e4);
    expectAgreement(result.quantiles, {
      quantilesDb: quantilesDb.map((db, i) => db + errorsDb[i]),
      standardErrorDb: standardErrorDb.map((db) => Math.SQRT2 * db),
    });
    expect(result.samplesDbm.toSorted()[49_999]).toBeCloseTo(result.quantiles[2].dbm, 2);
    expect(result.exceedanceAt(result.quantiles[3].dbm).probability).toBeCloseTo(0.1, 4);
    expect(result.warnings).toEqual([expect.stringContaining("extrapolated from 500")]);
  });

  it("from the limit, subtracts the power that the corrected equation 25 predicts, and says so", async () => {
    const result = await run("annulus", 1e7, { method: "limit", matching: "both", trials: 1000 });
    expectRelative(result.extrapolation.offsetMw, -1.32e-3, 0.005);
    expect(result.warnings).toEqual([expect.stringContaining("subtracts power")]);
  });
});

describe("the large-cluster lognormal", () => {
  it.each([
    ["square-12db", 3.98471, 4.47354],
    ["square-6db", 3.83142, 1.10378],
  ])("gives equation 5 for %s", async (id, mean, variance) => {
    const { lognormal, quantiles, warnings, exceedanceAt } = await run(id, 1000, { method: "lognormal" });
    expect(NEPERS * lognormal.medianDbm).toBeCloseTo(mean, 4);
    expect((NEPERS * lognormal.sigmaDb) ** 2).toBeCloseTo(variance, 4);
    expect(lognormal.meanCorrelation).toBeCloseTo(0.576664, 5);
    expect(NEPERS * quantiles[4].dbm).toBeCloseTo(mean + 2.326348 * Math.sqrt(variance), 3);
    expect(exceedanceAt(quantiles[4].dbm).probability).toBeCloseTo(0.01, 10);
    expect(warnings).toEqual([]);
  });

  it.each([
    ["annulus", "mean correlation is 0.112"],
    ["gaussian-cluster", "10.0 times as far"],
  ])("warns that %s is outside its conditions", async (id, breach) => {
    expect((await run(id, 1000, { method: "lognormal" })).warnings).toEqual([
      expect.stringContaining(breach),
    ]);
  });
});
