import { expect, it } from "vitest";
import { sampleMean, sampleVariance } from "../src/index.js";

it("gives the mean and the unbiased variance, also far from zero", () => {
  const values = [4, 7, 13, 16].map((value) => 1e9 + value);
  expect([sampleMean(values), sampleVariance(values)]).toEqual([1e9 + 10, 30]);
});
