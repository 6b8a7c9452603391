import { randomStreams } from "@shadowfield/core";
import { expect, test } from "vitest";
import { aggregateInterference } from "../src/index.js";

const alone = { seed: 1, independent: false };
const sum = (shares, key) => shares.reduce((all, share) => all + share[key], 0);
const common = {
  pathLoss: { kind: "log-distance", exponent: 3 },
  sigma: { kind: "constant", db: 6 },
  correlation: { kind: "exponential", decorrelationM: 1 },
};

test("a steady device has most of the mean, and a fickle one most of a high level", async () => {
  const [lossesDb, sigmasDb] = [[100, 115], [1, 9]]; // prettier-ignore
  const layout = { kind: "fixed", positionsM: [[1000, 0], [0, 2000]], ids: ["steady", "fickle"], lossesDb, sigmasDb }; // prettier-ignore
  const { shares, quantiles } = await aggregateInterference(
    { ...common, layout },
    { ...alone, quantiles: [0.9] },
  );
  const means = [0, 1].map(
    (i) => 10 ** (-lossesDb[i] / 10) * Math.exp(((sigmasDb[i] * Math.LN10) / 10) ** 2 / 2),
  );
  expect(shares.devices.map(({ id }) => id)).toEqual(["steady", "fickle"]);
  expect(shares.devices[0].ofMean).toBeCloseTo(means[0] / (means[0] + means[1]), 9);
  expect(shares.levelDbm).toBe(quantiles[0].dbm);

  const random = randomStreams(1, "by hand").at(0);
  const parts = Array.from({ length: 400_000 }, () =>
    [0, 1].map((i) => 10 ** ((sigmasDb[i] * random.normal() - lossesDb[i]) / 10)),
  )
    .filter(([steady, fickle]) => steady + fickle >= 10 ** (shares.levelDbm / 10))
    .map(([steady, fickle]) => ({ part: fickle / (steady + fickle) }));
  const { ofLevel, ofLevelError } = shares.devices[1];
  expect(ofLevelError).toBeLessThan(0.02);
  expect(Math.abs(ofLevel - sum(parts, "part") / parts.length)).toBeLessThan(4 * ofLevelError);
  expect(ofLevel).toBeGreaterThan(1.5 * shares.devices[1].ofMean);
});

test.each([{}, { method: "cholesky", trials: 2000 }])(
  "rings have the closed form of their mean, with %j",
  async (options) => {
    const scenario = {
      ...common,
      interferers: 30,
      layout: { kind: "annulus", minRadiusM: 50, maxRadiusM: 500 },
    };
    const { shares } = await aggregateInterference(scenario, { ...alone, ...options });
    // A ring's mean power is the integral of r⁻³ r dr.
    for (const { minRadiusM, maxRadiusM, ofMean } of shares.rings)
      expect(ofMean).toBeCloseTo((1 / minRadiusM - 1 / maxRadiusM) / (1 / 50 - 1 / 500), 2);
    for (const groups of [shares.rings, shares.sectors, shares.areas])
      for (const key of ["ofMean", "ofLevel"]) expect(sum(groups, key)).toBeCloseTo(1, 9);
    expect(shares.rings[0].ofLevel).toBeGreaterThan(
      shares.rings[0].ofMean + 4 * shares.rings[0].ofLevelError,
    );
  },
);

test("can be left out", async () => {
  const scenario = { ...common, layout: { kind: "fixed", positionsM: [[100, 0]] } };
  expect(await aggregateInterference(scenario, { ...alone, trials: 100, shares: false })).not.toHaveProperty(
    "shares",
  );
});
