import { normalCdf } from "@shadowfield/numerics";
import { expect, it } from "vitest";
import { simulateConnectivity, threeNodeFailure } from "../src/index.js";
import { expectProbability, exponential, range } from "./helpers.js";

const shadowing = { correlation: exponential(20), sigmaDb: 8 };
const trials = 20_000;

it("matches the closed forms of a triangle of independent links", () => {
  const p = normalCdf(0.5);
  const found = simulateConnectivity({
    nodes: [
      [0, 0],
      [900, 0],
      [0, 900],
    ],
    shadowing,
    marginDb: () => 4,
    trials,
    seed: 1,
  });
  for (const { connected, routeFailures, isolation, meanDegree, degreeDistribution } of [
    found,
    found.independent,
  ]) {
    expectProbability(connected, p ** 3 + 3 * p * p * (1 - p), trials);
    expectProbability(routeFailures[0], (1 - p) * (1 - p * p), trials);
    expectProbability(isolation[1], (1 - p) ** 2, trials);
    expectProbability({ value: degreeDistribution[2] }, p * p, trials);
    const error = (2 / 3) * Math.sqrt((3 * p * (1 - p)) / trials);
    expect(Math.abs(meanDegree.value - 2 * p)).toBeLessThan(4 * error);
    expect(meanDegree.standardError / error).toBeCloseTo(1, 1);
  }
});

it("needs both directions under a method that is not reciprocal", () => {
  const options = {
    nodes: [
      [0, 0],
      [900, 0],
    ],
    shadowing: { ...shadowing, method: "mendo" },
    marginDb: () => 0,
  };
  expectProbability(simulateConnectivity({ ...options, trials, seed: 1 }).connected, 0.25, trials);
});

it("draws a model for each trial where the links are too many to factor", () => {
  const nodes = range(70).map((i) => [300 * (i % 10), 300 * Math.floor(i / 10)]);
  const { meanDegree } = simulateConnectivity({ nodes, shadowing, marginDb: () => -8, trials: 40, seed: 1 });
  expect(Math.abs(meanDegree.value - 69 * normalCdf(-1))).toBeLessThan(4 * meanDegree.standardError);
});

it("warns when a failure is too rare for its standard error", () => {
  const { warnings } = simulateConnectivity({
    nodes: [
      [0, 0],
      [9, 0],
    ],
    shadowing,
    marginDb: () => 40,
    trials: 100,
    seed: 1,
  });
  expect(warnings[0]).toMatch(/Run more trials/);
});

it("keeps relative accuracy for a route that almost never fails", () => {
  const found = threeNodeFailure({ marginDb: 40, exponent: 3, sigmaDb: 5, hopDirectRho: 0, hopHopRho: 0 });
  expect(found.independent).toBeLessThan(1e-20);
  expect(found.exact / found.independent).toBeCloseTo(1, 8);
});
