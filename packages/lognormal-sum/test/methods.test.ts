import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { describe, expect, it } from "vitest";
import {
  compareMethods,
  fentonWilkinson,
  headEstimator,
  lognormalSum,
  momentMatch,
  sumByMethod,
  sumMethods,
  tailEstimator,
  transformInversion,
  truncatedSampling,
} from "../src/index.js";
import { caseNamed, expectWithin, probabilities, termsOf } from "./helpers.js";

const SAMPLED = ["plain-sampling", "common-factor", "truncated-sampling", "head-estimator", "tail-estimator"];

describe.each(sumMethods.filter((method) => !SAMPLED.includes(method)))("%s", (method) => {
  it("returns one term as it is", () => {
    const sum = sumByMethod(method, { meanDb: 3, sigmaDb: 7 });
    expectWithin(sum.quantile(0.841344746068543), 10, 1e-5);
    expectWithin(sum.ccdf(17), 0.0227501319481792, 1e-7);
  });

  it("has a quantile, cdf, ccdf and density that agree", () => {
    const sum = sumByMethod(method, termsOf(caseNamed("B3")));
    const p = method === "head-hypothesis" ? 1e-5 : 0.3;
    const levelDb = sum.quantile(p);
    expect(sum.method).toBe(method === "auto" ? "convolution" : method);
    expectWithin(sum.cdf(levelDb) / p, 1, 1e-6);
    expectWithin(sum.ccdf(levelDb), 1 - p, 1e-6);
    expectWithin((sum.cdf(levelDb + 0.005) - sum.cdf(levelDb - 0.005)) / 0.01 / sum.pdf(levelDb), 1, 1e-4);
  });
});

it.each([
  [{ meanDb: [0, -100, 5], sigmaDb: [0, 12, 0.1] }],
  [{ meanDb: [0, 1], sigmaDb: 0 }],
  [{ meanDb: -90, sigmaDb: 0.01, count: 500 }],
  [{ meanDb: 0, sigmaDb: 8, count: 2, correlation: -1 }],
  [{ meanDb: [0, -3, 2], sigmaDb: 8, correlation: 1 }],
  [{ meanDb: [0, -40], sigmaDb: [2, 40] }],
])("gives a number or a reason for every approximation of %j", (terms) => {
  const { methods, notApplicable } = compareMethods(terms);
  expect(methods.length).toBeGreaterThan(5);
  for (const { method, errorsDb, distribution } of methods) {
    const values = [...errorsDb.filter((error) => error !== null), ...Object.values(distribution.parameters)];
    for (const levelDb of [-500, -63, 3, 900])
      values.push(distribution.cdf(levelDb), distribution.ccdf(levelDb), distribution.pdf(levelDb));
    expect(values.every(Number.isFinite), `${method}: ${values}`).toBe(true);
  }
  for (const { reason } of notApplicable) expect(reason).not.toMatch(/NaN|undefined|must be a/);
});

it.each(["farley", "power-lognormal", "transform-inversion", "truncated-sampling"])(
  "says that %s needs independent terms",
  (method) =>
    expect(() => sumByMethod(method, termsOf(caseNamed("B5")))).toThrow(
      /does not apply: it needs independent/,
    ),
);

it("is Fenton-Wilkinson at moment order 1, with and without correlation", () => {
  for (const terms of ["B4", "B6"].map((name) => termsOf(caseNamed(name))))
    expectWithin(momentMatch(terms, { order: 1 }).quantile(0.9), fentonWilkinson(terms).quantile(0.9), 1e-9);
});

it.each(["B1", "B2", "B3", "many"])("inverts the transform of %s", (name) => {
  const sum = transformInversion(termsOf(caseNamed(name)));
  probabilities.forEach((p, k) => expectWithin(sum.quantile(p), caseNamed(name).truth.quantileDb[k], 1e-3));
  expect(() => sum.quantile(1e-9)).toThrow(/does not reach/);
});

it.each([
  ["plain-sampling", "B6", [0, 2, 4]],
  ["common-factor", "B6", [0, 2, 3]],
  ["common-factor", "B5", [0, 2, 5]],
  ["head-estimator", "B6", [0]],
  ["tail-estimator", "B6", [5]],
  ["truncated-sampling", "B1", [0]],
])("%s gives the quantiles of %s within four of its standard errors", (method, name, places) => {
  const sum = sumByMethod(method, termsOf(caseNamed(name)), { seed: 1 });
  for (const k of places) {
    const errorDb = sum.errorDb(probabilities[k]);
    expect(errorDb).toBeLessThan(0.3);
    expectWithin(sum.quantile(probabilities[k]), caseNamed(name).truth.quantileDb[k], 4 * errorDb + 0.005);
  }
});

it.each([
  ["tail", "B1", 0.005],
  ["tail", "B2", 0.005],
  ["tail", "B5", 0.02],
  ["head", "B1", 0.04],
  ["head", "B3", 0.04],
  ["head", "B5", 0.04],
])("estimates 1e-12 in the %s of %s from 10000 draws, within %f", (end, name, relativeError) => {
  const estimator = (end === "head" ? headEstimator : tailEstimator)(termsOf(caseNamed(name)), {
    samples: 1e4,
    seed: 1,
  });
  const { probability, standardError } = estimator.estimate(
    caseNamed(name).truth.deepQuantileDb.at(end === "head" ? 0 : -1),
  );
  expect(standardError / 1e-12).toBeLessThan(relativeError);
  // The reference level is rounded.
  expectWithin(probability / 1e-12, 1, (4 * standardError) / 1e-12 + 1e-4);
});

it("reaches 1e-20 for two terms by truncated sampling", () => {
  const terms = { meanDb: 0, sigmaDb: 12, count: 2 };
  const { probability, standardError } = truncatedSampling(terms).estimate(
    lognormalSum(terms).quantile(1e-20),
  );
  expect(standardError).toBeLessThan(5e-22);
  expectWithin(probability, 1e-20, 4 * standardError);
});

it("bundles one closed form without the others", () => {
  const resolveDir = fileURLToPath(new URL("../dist", import.meta.url));
  const bundle = (name) =>
    buildSync({
      stdin: { contents: `export { ${name} } from "./index.js";`, resolveDir },
      bundle: true,
      format: "esm",
      minify: true,
      write: false,
    }).outputFiles[0].text;
  const others = /schwartz|convolution|factor-conditioning|skew|seedrandom|SingularValue/i;
  expect(bundle("compareMethods")).toMatch(others);
  expect(bundle("fentonWilkinson")).not.toMatch(others);
  expect(bundle("fentonWilkinson").length).toBeLessThan(25_000);
});
