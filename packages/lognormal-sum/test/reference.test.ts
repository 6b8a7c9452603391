import { NEPERS_PER_DB } from "@shadowfield/core";
import { beforeAll, describe, expect, it } from "vitest";
import { logLambda } from "../src/fits/power-lognormal.js";
import {
  compareMethods,
  correlatedMgfMatch,
  fourParameter,
  lognormalSum,
  mgfMatch,
  outageProbability,
  schwartzYeh,
  sumByMethod,
} from "../src/index.js";
import { caseNamed, deepQuantiles, expectWithin, probabilities, reference, termsOf } from "./helpers.js";

const METHODS = {
  agBound: "geometric-mean-bound",
  lowerLine: "head-asymptote",
  mgfHead: "mgf-head-published",
  mgfTail: "mgf-tail-published",
  mgfHeadScaled: "mgf-head",
  mgfTailScaled: "mgf-tail",
  thesisLower: "head-hypothesis",
  thesisUpper: "tail-asymptote",
};
const methodOf = (key) => METHODS[key] ?? key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

describe.each(reference.sums)("$id", (given) => {
  const { truth, fits, errorDb, corr } = given;
  const isSampled = truth.by !== "convolution";
  let sum, compared;
  beforeAll(() => {
    sum = lognormalSum(termsOf(given));
    compared = Object.fromEntries(
      compareMethods(termsOf(given), { truth: sum }).methods.map((entry) => [entry.method, entry]),
    );
  });

  it("has the true distribution", () => {
    expect(sum.method).toBe(isSampled ? "factor-conditioning" : "convolution");
    probabilities.forEach((p, k) => {
      expectWithin(
        sum.quantile(p),
        truth.quantileDb[k],
        isSampled ? Math.min(0.05, 4 * Math.hypot(sum.errorDb(p), truth.standardErrorDb[k]) + 0.01) : 1e-4,
      );
      expect(sum.errorDb(p)).toBeLessThan(isSampled ? 0.0125 : 1e-4);
    });
    const { meanDb, sigmaDb } = compared["log-moments"].distribution.parameters;
    expectWithin(meanDb, truth.meanDb, isSampled ? 0.01 : 1e-4);
    expectWithin(sigmaDb, truth.stdDb, isSampled ? 0.01 : 1e-4);
    truth.deepQuantileDb?.forEach((want, k) => expectWithin(deepQuantiles(sum)[k], want, 1e-4));
    for (const { xDb, cdf, ccdf, pdfPerDb } of truth.points ?? [])
      for (const ratio of [sum.cdf(xDb) / cdf, sum.ccdf(xDb) / ccdf, sum.pdf(xDb) / pdfPerDb])
        expectWithin(ratio, 1, 1e-5);
  });

  it.each(Object.entries(fits))("has the parameters of %s", (key, wanted) => {
    const isConverged = key.endsWith("Scaled") || (key.startsWith("mgf") && corr);
    const tolerance = isConverged ? (isSampled ? 0.1 : 0.002) : key === "beaulieuXie" ? 0.01 : 1e-4;
    Object.values(compared[methodOf(key)].distribution.parameters).forEach((got, k) =>
      expectWithin(got, wanted[k], key === "logShiftedGamma" ? 0.01 * Math.abs(wanted[k]) : tolerance),
    );
  });

  it.each(Object.entries(errorDb))("has the errors of %s", (key, wanted) => {
    const { distribution } = compared[methodOf(key)];
    // A fit to a sampled truth inherits its error.
    const tolerance = isSampled && /mgf|logMoments/.test(key) ? 0.1 : 0.03;
    wanted.forEach(
      (want, k) =>
        want === null ||
        expectWithin(distribution.quantile(probabilities[k]) - truth.quantileDb[k], want, tolerance),
    );
  });
});

it.each([
  ...reference.lambda.map((row) => [...row, 1e-7]),
  // The thesis's Table 3-2.
  ...[
    [6, 4.34051634070834],
    [12, 88.6614082345899],
    [24, 8559626.65500802],
  ].map(([db, value]) => [db * NEPERS_PER_DB, 2, Math.log(value), 1e-12]),
])("has Λ(%f, %f)", (s, t, want, tolerance) => expectWithin(logLambda(s, t), want, tolerance));

it("has the outage of Wu's scenario, exactly and by the classics", () => {
  const [{ interfererMuDb: meanDb, signalMuDb: signalMeanDb, thresholdDb, sigmaDb: sigmas, outage }] =
    reference.outage;
  const outageBy = (method, sigmaDb) =>
    outageProbability(sumByMethod(method, { meanDb, sigmaDb }), {
      signalMeanDb,
      signalSigmaDb: sigmaDb,
      thresholdDb,
    });
  sigmas.forEach((sigmaDb, k) => expectWithin(outageBy("auto", sigmaDb) / outage[k], 1, 1e-5));
  for (const [method, want] of [
    ["schwartz-yeh", 0.755],
    ["mgf-head-published", 0.737],
    ["fenton-wilkinson", 0.598],
  ])
    expectWithin(outageBy(method, 12), want, 6e-4);
});

const expectFit = ({ parameters }, meanDb, sigmaDb) =>
  expect(parameters).toEqual({ meanDb: expect.closeTo(meanDb, 2.7), sigmaDb: expect.closeTo(sigmaDb, 2.7) });

it("depends on the order of the terms under Schwartz-Yeh", () => {
  const { muDb, sigmaDb } = caseNamed("B4");
  expectFit(schwartzYeh({ meanDb: muDb.toReversed(), sigmaDb: sigmaDb.toReversed() }), 42.066, 4.814);
});

it("matches the MGF of correlated terms on a product rule", () => {
  expectFit(
    correlatedMgfMatch(termsOf(caseNamed("one weight")), { form: "published", nodes: 12 }),
    7.045,
    5.988,
  );
});

it("needs a sum near 0 dB for the published MGF points, and not for the scale-free ones", () => {
  const { muDb, sigmaDb, truth } = caseNamed("B3");
  const missAt = (shiftDb, form) =>
    mgfMatch({ meanDb: muDb.map((mean) => mean + shiftDb), sigmaDb }, { form }).quantile(1e-3) -
    shiftDb -
    truth.quantileDb[0];
  expectWithin(Math.abs(missAt(-40, "published")), 8, 0.5);
  expectWithin(missAt(-40, "scale-free"), missAt(0, "scale-free"), 1e-9);
});

it("favours the head with negative moments, and the tail with high ones", () => {
  const [given, terms] = [caseNamed("B1"), termsOf(caseNamed("B1"))];
  const missOf = (method) => Math.abs(sumByMethod(method, terms).quantile(1e-3) - given.truth.quantileDb[0]);
  expect(missOf("moments-negative")).toBeLessThan(0.25);
  expectWithin(missOf("moments-2-3"), 27, 0.5);
});

it.each(["B1", "B2", "B3"])("fits Pearson's type IV to %s within 0.2 dB, and 0.9 dB at 1 − 1e-4", (name) => {
  const fit = sumByMethod("pearson-iv", termsOf(caseNamed(name)));
  probabilities.forEach((p, k) =>
    expectWithin(fit.quantile(p), caseNamed(name).truth.quantileDb[k], k === 5 ? 0.95 : 0.25),
  );
});

it("shows that the four-parameter function is no bound", () => {
  const terms = { meanDb: 0, sigmaDb: 6, count: 2 };
  expectWithin(fourParameter(terms).cdf(lognormalSum(terms).quantile(0.5)), 0.435, 5e-4);
});
