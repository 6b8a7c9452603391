import { randomStreams } from "@shadowfield/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { normalCdf, normalQuantile } from "../src/index.js";
import { TrialSummary, WeightedHistogram, WeightedLaw } from "../src/parts.js";

/** A standard lognormal, half of whose draws are shifted. */
function lawOf(seed, shift, count) {
  const [random, histogram] = [randomStreams(seed, "weighted").at(0), new WeightedHistogram()];
  for (let i = 0; i < count; i++) {
    const x = random.normal() + (random.uniform() < 0.5 ? shift : 0);
    histogram.add(Math.exp(x), 2 / (1 + Math.exp(shift * x - shift ** 2 / 2)));
  }
  return new WeightedLaw(histogram);
}

test("weighted intervals cover a rare level and a rare probability 95 % of the time", () => {
  const seeds = 400;
  const laws = Array.from({ length: seeds }, (_, seed) => lawOf(seed, 4.5, 1500));
  const coverage = (estimate, truth) =>
    laws.map(estimate).filter(({ low, high }) => low <= truth && truth <= high && low > 0 && high < Infinity)
      .length / seeds;
  const tolerance = 4 * Math.sqrt((0.95 * 0.05) / seeds);
  expect(
    Math.abs(coverage((law) => law.quantile(1 - 1e-6), Math.exp(normalQuantile(1 - 1e-6))) - 0.95),
  ).toBeLessThan(tolerance);
  expect(Math.abs(coverage((law) => law.exceedance(Math.exp(5)), normalCdf(-5)) - 0.95)).toBeLessThan(
    tolerance,
  );
});

test("a level beyond the pushes is open on its far side", () => {
  const { low, high, effectiveSize } = lawOf(1, 1, 1500).quantile(1 - 1e-6);
  expect([high, effectiveSize]).toEqual([Infinity, 0]);
  expect(low).toBeLessThan(Math.exp(normalQuantile(1 - 1e-6)));
});

test("weighted samples add up to the same bytes however they are cut up", () => {
  const positive = fc.double({ min: 1e-20, max: 8, noNaN: true });
  const packed = (samples) => {
    const summary = new TrialSummary();
    const histogram = summary.weightedHistogram("x");
    for (const [value, weight] of samples) histogram.add(value, weight);
    return summary.pack();
  };
  fc.assert(
    fc.property(fc.array(fc.tuple(positive, positive)), fc.nat(10), (samples, cut) => {
      const merged = new TrialSummary();
      for (const piece of [samples.slice(cut).reverse(), samples.slice(0, cut)])
        merged.addPacked(packed(piece));
      expect(merged.pack()).toEqual(packed(samples));
    }),
    { seed: 1 },
  );
});
