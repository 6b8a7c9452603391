import { describe, expect, it, vi } from "vitest";
// Workers load compiled files, so the threaded entry is tested as built.
import { aggregateInterference as threaded } from "../dist/node/index.js";
import { aggregateInterference, scenarioPresets } from "../src/index.js";
import { asReference, expectAgreement, paperCase } from "./helpers.js";

const annulus = (interferers, changes) => ({ ...scenarioPresets.annulus, interferers, ...changes });
const quick = { seed: 1, independent: false };
const widths = ({ quantiles }) => quantiles.map(({ lowDbm, highDbm }) => highDbm - lowDbm);

describe("threads", () => {
  const clustered = {
    kind: "clustered",
    clusters: 4,
    sdM: 40,
    radiusM: 90,
    centers: { kind: "annulus", minRadiusM: 150, maxRadiusM: 500 },
  };
  it.each([
    [annulus(1000), { trials: 60_001 }],
    [annulus(100), { method: "exact", trials: 50_000, reuse: { trialsPerLayout: 12, trialsPerChannel: 3 } }],
    [
      annulus(300, { layout: clustered, count: "poisson", fading: { kind: "rayleigh" } }),
      { precisionDb: 0.8, independent: true },
    ],
  ])("change nothing in the result (%#)", { tags: "long" }, async (scenario, options) => {
    const all = { ...quick, keepSamples: true, ...options };
    const expected = JSON.stringify(await aggregateInterference(scenario, all));
    for (const threads of [1, 2, 3])
      expect(JSON.stringify(await threaded(scenario, { ...all, seed: "1", threads })) === expected).toBe(
        true,
      );
  });
});

describe("the grid", () => {
  it(
    "that auto picks keeps a width of 47°, and agrees with the exact sampler",
    { tags: "long" },
    async () => {
      const scenario = annulus(1000, {
        correlation: { kind: "angle-ratio-triangular", widthDeg: 47, widthDb: 4.3 },
      });
      const result = await aggregateInterference(scenario, { ...quick, trials: 200_000 });
      expect(result).toMatchObject({
        method: "field",
        grid: { widthDeg: 47, widthDb: 4.3 },
        methodReason: expect.stringContaining("fastest"),
      });
      expectAgreement(
        result.quantiles,
        asReference(await threaded(scenario, { ...quick, method: "exact", trials: 150_000 })),
      );
    },
  );

  it("of a given resolution is the paper's, with its rounded width reported", async () => {
    const scenario = annulus(10, { correlation: { kind: "angle-ratio-triangular", widthDeg: 47 } });
    const { grid, warnings } = await aggregateInterference(scenario, {
      ...quick,
      resolution: 2,
      trials: 1000,
    });
    expect(grid).toEqual({ widthDeg: 48, widthDb: 6, angularCells: 15, radialCells: 10 });
    expect(warnings).toEqual([expect.stringContaining("48.000° instead of 47°")]);
  });

  it("at the paper's n = 1 has the bias measured in numpy, and the result warns of it", async () => {
    const result = await aggregateInterference(annulus(1000), { ...quick, resolution: 1, trials: 100_000 });
    const errorsDb = [-0.71, -0.64, -0.45, -0.04, 0.81];
    const quantilesDb = paperCase("annulus", 1000).correlated.quantilesDb.map((db, i) => db + errorsDb[i]);
    expectAgreement(result.quantiles, { quantilesDb, standardErrorDb: [0.06, 0.03, 0.025, 0.03, 0.065] });
    expect(result.warnings).toEqual([expect.stringContaining("bias of the grid")]);
  });
});

describe("a precision", () => {
  it("is reached, without running far past it", { tags: "long" }, async () => {
    const result = await threaded(annulus(100), { ...quick, precisionDb: 0.1 });
    expect(Math.max(...widths(result))).toBeLessThanOrEqual(0.1);
    expect(Math.max(...widths(result))).toBeGreaterThan(0.07);
    expect(result.biasBound).toBeLessThan(0.34);
    expectAgreement(result.quantiles, paperCase("annulus", 100).correlated);
  });

  it("stops at the most trials allowed, and says so", async () => {
    const result = await aggregateInterference(annulus(10), { ...quick, precisionDb: 0.01, trials: 30_000 });
    expect(result).toMatchObject({
      trials: 30_000,
      warnings: [expect.stringContaining("Allow more trials")],
    });
  });

  it("gives up on a quantile that lies on a jump", async () => {
    // In each round, one seed in twenty finds the whole interval on one side of the jump, and rightly stops there.
    const { warnings } = await aggregateInterference(annulus(1, { activity: 0.5 }), {
      ...quick,
      seed: 2,
      precisionDb: 1,
      quantiles: [0.5],
    });
    expect(warnings).toEqual([expect.stringContaining("jump")]);
  });
});

it.each([
  ["one thread", aggregateInterference],
  ["workers", threaded],
])("on %s, an abort returns the first trials", async (_, aggregate) => {
  const controller = new AbortController();
  const options = { seed: 1, resolution: 6, keepSamples: true };
  const onProgress = ({ done }) => done > 5000 && controller.abort();
  const partial = await aggregate(annulus(1000), {
    ...options,
    trials: 1e7,
    signal: controller.signal,
    onProgress,
  });
  expect(partial).toMatchObject({ interrupted: true, independent: { method: "convolution" } });
  expect(partial.trials).toBeLessThan(1e5);
  expect(partial.quantiles).toEqual(
    (await aggregate(annulus(1000), { ...options, trials: partial.trials })).quantiles,
  );
  await expect(aggregate(annulus(10), { signal: controller.signal })).rejects.toThrow("aborted");
});

it("reports zero power as -Infinity, and as null in JSON", async () => {
  const result = await aggregateInterference(
    annulus(2, { power: { kind: "on-off", dbm: 0, probability: 0.5 } }),
    { seed: 1, trials: 10_000, thresholdsDbm: [-300] },
  );
  for (const { quantiles, exceedances } of [result, result.independent]) {
    expect(quantiles.map(({ dbm }) => dbm === -Infinity)).toEqual([true, true, false, false, false]);
    expect(Math.abs(exceedances[0].probability - 0.75)).toBeLessThan(4 * Math.sqrt((0.75 * 0.25) / 10_000));
  }
  expect(JSON.parse(JSON.stringify(result)).quantiles[0]).toEqual({
    p: 0.01,
    dbm: null,
    lowDbm: null,
    highDbm: null,
  });
});

it("gives the plain sum when nothing is random", async () => {
  const scenario = {
    ...scenarioPresets["square-6db"],
    interferers: 2,
    sigma: { kind: "constant", db: 0 },
    layout: {
      kind: "fixed",
      positionsM: [
        [10, 0],
        [0, -10],
      ],
    },
  };
  const { quantiles, meanDbm, moments } = await aggregateInterference(scenario, {
    ...quick,
    precisionDb: 0.01,
  });
  for (const dbm of [meanDbm, quantiles[0].lowDbm, quantiles[4].highDbm])
    expect(dbm).toBeCloseTo(10 * Math.log10(2e-3), 4);
  expect(moments.varianceMw2).toBeCloseTo(0, 18);
});

it("warns when too few trials or blocks bound a quantile", async () => {
  const few = await aggregateInterference(annulus(10), { ...quick, trials: 100 });
  expect(few.warnings).toEqual([expect.stringContaining("to bound the quantile at 0.01, 0.99")]);
  const oneBlock = await aggregateInterference(annulus(10), {
    ...quick,
    trials: 10_000,
    reuse: { trialsPerLayout: 100, trialsPerChannel: 100 },
  });
  expect(oneBlock.quantiles[2]).toMatchObject({ lowDbm: -Infinity, highDbm: Infinity });
  expect(oneBlock.warnings[0]).toContain("one independent block");
});

it("runs where there is no WebAssembly", async () => {
  const options = { ...quick, method: "exact", trials: 500 };
  const expected = await aggregateInterference(annulus(20), options);
  vi.resetModules();
  vi.stubGlobal("WebAssembly", undefined);
  try {
    const { quantiles } = await (await import("../src/index.js")).aggregateInterference(annulus(20), options);
    expect(quantiles[2].dbm).not.toBe(expected.quantiles[2].dbm);
    expect(quantiles[2].dbm).toBeCloseTo(expected.quantiles[2].dbm, 3);
  } finally {
    vi.unstubAllGlobals();
  }
});

it("does not warn of a grid that cannot bias a single interferer", async () => {
  expect(
    (await aggregateInterference(annulus(1), { ...quick, resolution: 1, trials: 1e6 })).warnings,
  ).toEqual([]);
});

it.each([
  ["auto", 0],
  ["field", 0],
  ["field", 1e-12],
  ["exact", 0],
  ["cholesky", 0],
])("by %s, gives forty interferers %d m apart one shadowing value", async (method, stepM) => {
  const layout = {
    kind: "fixed",
    positionsM: Array.from({ length: 40 }, (_, i) => [10 + i * stepM, i * stepM]),
  };
  const { quantiles } = await aggregateInterference(
    { ...scenarioPresets["square-6db"], interferers: 40, layout },
    { ...quick, method, trials: 50_000 },
  );
  // The sum is then one lognormal of 6 dB about 40 × 10⁻³ mW.
  const quantilesDb = [-2.326348, -1.281552, 0, 1.281552, 2.326348].map((z) => 10 * Math.log10(0.04) + 6 * z);
  expectAgreement(quantiles, { quantilesDb, standardErrorDb: [0, 0, 0, 0, 0] });
});
