import { randomStreams } from "@shadowfield/core";
import { expect, it } from "vitest";
import { sampleBinomial } from "../src/counts/binomial.js";
import { samplePoisson } from "../src/counts/poisson.js";

it.each([
  [10, 0.3],
  [1000, 0.01],
  [1000, 0.4],
  [60, 0.9],
  [1e9, 3e-8],
  [1e9, 0.05],
])("binomial counts of %d tries at %d have their mean and variance", (tries, chance) => {
  const [random, count] = [randomStreams(1, "binomial").at(0), 40_000];
  const [mean, variance] = [tries * chance, tries * chance * (1 - chance)];
  const scores = Array.from(
    { length: count },
    () => (sampleBinomial(tries, chance, random) - mean) / Math.sqrt(variance),
  );
  const moment = (order) => scores.reduce((sum, score) => sum + score ** order, 0) / count;
  expect(Math.abs(moment(1))).toBeLessThan(4 / Math.sqrt(count));
  expect(Math.abs(moment(2) - 1)).toBeLessThan(4 * Math.sqrt((2 + 1 / variance) / count));
});

it.each([0.3, 9.9, 10, 47.5, 1e6])("draws Poisson counts with mean %d", (mean) => {
  const n = 200_000;
  const random = randomStreams(1, "poisson").at(0);
  const offsets = Array.from({ length: n }, () => samplePoisson(mean, random) - mean);
  const moment = (order) => offsets.reduce((sum, offset) => sum + offset ** order, 0) / n;
  // The first three central moments are 0, λ and λ; the variances of their estimates follow from the higher ones.
  expect(Math.abs(moment(1))).toBeLessThan(4 * Math.sqrt(mean / n));
  expect(Math.abs(moment(2) - mean)).toBeLessThan(4 * Math.sqrt((mean + 2 * mean ** 2) / n));
  expect(Math.abs(moment(3) - mean)).toBeLessThan(
    4 * Math.sqrt((mean + 24 * mean ** 2 + 15 * mean ** 3) / n),
  );
});
