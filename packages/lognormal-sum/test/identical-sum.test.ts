import { normalQuantile } from "@shadowfield/numerics";
import { expect, it } from "vitest";
import { identicalSum } from "../src/parts.js";

const lognormal = (sigmaDb, meanDb = 0) => ({ components: [{ weight: 1, meanDb, sigmaDb }] });
const PROBABILITIES = [1e-12, 1e-8, 0.001, 0.01, 0.5, 0.99, 0.999, 0.9999, 1 - 1e-8];

// From an independent spline convolution in numpy, good to 1e-5 dB.
it.each([
  [2, 6, [-26.23018, -20.11944, -9.21321, -5.87726, 4.49736, 15.7748, 19.87963, 23.40239, 34.38854]],
  [6, 12, [-23.05754, -15.63899, -2.06461, 2.23153, 16.52084, 35.39007, 43.09681, 49.80316, 70.97142]],
  [30, 6, [9.29831, 11.03128, 14.21018, 15.21442, 18.50797, 22.90618, 25.20554, 27.67222, 37.10751]],
  [1000, 8, [34.0769, 34.63773, 35.70403, 36.05317, 37.25663, 39.22729, 40.80361, 43.0124, 53.74934]],
])("gives the quantiles of %d terms of %d dB within its own error estimate", (count, sigmaDb, expected) => {
  const sum = identicalSum({ term: lognormal(sigmaDb), count });
  PROBABILITIES.forEach((p, i) => {
    expect(Math.abs(sum.quantile(p) - expected[i])).toBeLessThan(
      Math.min(sum.errorDb(p), p >= 0.001 && p <= 0.9999 ? 0.01 : 0.05),
    );
    expect(p < 0.5 ? sum.cdf(sum.quantile(p)) / p : sum.ccdf(sum.quantile(p)) / (1 - p)).toBeCloseTo(1, 6);
  });
});

it("returns one term as it is", () => {
  const sum = identicalSum({ term: lognormal(8, -120), count: 1 });
  for (const p of [1e-6, 0.3, 0.999]) expect(sum.quantile(p)).toBeCloseTo(-120 + 8 * normalQuantile(p), 2);
});

it("sums exponential powers to the Erlang law", () => {
  const sum = identicalSum({ term: { ...lognormal(0), gains: [{ logDensity: (gain) => -gain }] }, count: 3 });
  for (const x of [0.1, 3, 15])
    expect(sum.ccdf(10 * Math.log10(x)) / (Math.exp(-x) * (1 + x + x ** 2 / 2))).toBeCloseTo(1, 2);
});

it("keeps the atom at zero of on-off terms and of a Poisson count", () => {
  const onOff = identicalSum({ term: { ...lognormal(6), activity: 0.2 }, count: 5 });
  expect(onOff.cdf(-Infinity)).toBeCloseTo(0.8 ** 5, 12);
  expect([onOff.quantile(0.3), Number.isFinite(onOff.quantile(0.34))]).toEqual([-Infinity, true]);
  expect(identicalSum({ term: lognormal(6), count: 2.5, poisson: true }).cdf(-500)).toBeCloseTo(
    Math.exp(-2.5),
    4,
  );
});

it("approaches the normal law for a million light-tailed terms", () => {
  const variance = (0.1 * Math.LN10 * 2) ** 2;
  const [mean, sd] = [
    1e6 * Math.exp(variance / 2),
    Math.sqrt(1e6 * Math.exp(variance) * Math.expm1(variance)),
  ];
  const z = (10 ** (identicalSum({ term: lognormal(2), count: 1e6 }).quantile(0.99) / 10) - mean) / sd;
  // The skewness of the sum, 0.0016, moves z by 0.0012.
  expect(Math.abs(z - normalQuantile(0.99))).toBeLessThan(0.005);
});

it("refuses a count or term that makes no sense", () => {
  expect(() => identicalSum({ term: lognormal(6), count: 2.5 })).toThrow("count must be a whole number");
  expect(() => identicalSum({ term: { components: [] }, count: 2 })).toThrow("at least one lognormal");
});

it("centres a large sum on its mean when the term has no spread to smooth it", () => {
  const components = Array.from({ length: 700 }, (_, i) => ({
    weight: 1 + (i % 7),
    meanDb: 30 * Math.sqrt(i / 700),
    sigmaDb: 0,
  }));
  const total = (of) => components.reduce((sum, component) => sum + component.weight * of(component), 0);
  const meanDb =
    10 * Math.log10((1e9 * total((component) => 10 ** (component.meanDb / 10))) / total(() => 1));
  expect(identicalSum({ term: { components }, count: 1e9 }).quantile(0.5)).toBeCloseTo(meanDb, 4);
});
