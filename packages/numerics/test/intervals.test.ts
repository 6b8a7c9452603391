import { randomStreams } from "@shadowfield/core";
import fc from "fast-check";
import { expect, it } from "vitest";
import { BlockHistogram, estimateExceedance, estimateQuantile } from "../src/parts.js";

function histogramOf(values, groups = 1, groupOf = () => 0) {
  const histogram = new BlockHistogram(groups);
  values.forEach((value, i) => histogram.add(value, groupOf(i)));
  return histogram;
}
const upTo = (n) => Array.from({ length: n }, (_, i) => i + 1);

it("returns every order statistic to within a bin, whatever the order of arrival", () => {
  const sample = fc.oneof(
    fc.constant(0),
    fc.double({ min: 1e-30, max: 1e30, noNaN: true }),
    fc.double({ min: 1, max: 1.002, noNaN: true }),
  );
  fc.assert(
    fc.property(fc.array(sample, { minLength: 1, maxLength: 40 }), (values) => {
      const [forward, backward] = [values, values.toReversed()].map((order) => histogramOf(order));
      values
        .toSorted((a, b) => a - b)
        .forEach((value, i) => {
          expect(Math.abs(forward.atRank(i + 1) - value)).toBeLessThanOrEqual(value / 1024);
          expect(backward.atRank(i + 1)).toBe(forward.atRank(i + 1));
        });
    }),
    { seed: 1 },
  );
});

// Ranks from scipy's binom.ppf.
it.each([
  [100, 0.5, 40, 61],
  [1000, 0.99, 983, 997],
  [500, 0.1, 37, 65],
])("of %d samples, bounds the %d quantile by the binomial ranks", (n, p, low, high) => {
  expect(estimateQuantile(histogramOf(upTo(n)), p)).toEqual({ value: n * p, low, high, effectiveSize: n });
});

it("leaves an end open that the samples cannot bound", () => {
  // 0.99^n falls below 0.025 at n = 368.
  expect([367, 368].map((n) => estimateQuantile(histogramOf(upTo(n)), 0.99).high)).toEqual([Infinity, 368]);
  expect([367, 368].map((n) => estimateQuantile(histogramOf(upTo(n)), 0.01).low)).toEqual([0, 1]);
  expect(estimateQuantile(histogramOf(upTo(100), 8), 0.5)).toMatchObject({ low: 0, high: Infinity });
});

it("gives Clopper-Pearson intervals, also when nothing exceeds", () => {
  const histogram = histogramOf(upTo(100));
  expect(estimateExceedance(histogram, 97)).toMatchObject({
    value: 0.03,
    low: expect.closeTo(0.0062299715, 9),
  });
  expect(estimateExceedance(histogram, 100)).toMatchObject({
    value: 0,
    low: 0,
    high: expect.closeTo(1 - 0.025 ** 0.01, 12),
  });
});

it("finds that ten copies of each sample are worth one", () => {
  const [groups, distinct] = [64, 6400];
  const random = randomStreams(1, "copies").at(0);
  const values = Array.from({ length: distinct }, () => new Array(10).fill(random.uniform())).flat();
  const histogram = histogramOf(values, groups, (i) => Math.floor(i / 10) % groups);
  // A variance from 63 degrees of freedom has a relative standard error of √(2/63).
  for (const { effectiveSize } of [estimateQuantile(histogram, 0.3), estimateExceedance(histogram, 2)]) {
    expect(Math.abs(distinct / effectiveSize - 1)).toBeLessThan(4 * Math.sqrt(2 / 63));
  }
});

it("refuses a sample that is not a power", () => {
  for (const value of [NaN, -1, Infinity])
    expect(() => histogramOf([value])).toThrow("must be finite and at least 0");
});
