import { describe, expect, it } from "vitest";
import { aggregateInterference, interferenceMoments } from "../src/index.js";
import { expectAgreement, expectRelative, extensions } from "./helpers.js";
import "./remember.js";

const quantiles = extensions.probabilities;

describe.each(extensions.cases)("$name", ({ name, scenario, correlated, independent }) => {
  const methods =
    scenario.correlation.kind === "angle-ratio-triangular"
      ? ["auto", "field", "exact", "cholesky"]
      : ["auto"];

  it.each(methods)("agrees with numpy by %s", { tags: "long" }, async (method) => {
    const reuse = method === "exact" || method === "cholesky" ? { trialsPerLayout: 8 } : undefined;
    const result = await aggregateInterference(scenario, {
      seed: name + method,
      method,
      reuse,
      quantiles,
      trials: 60_000,
      independent: method === "auto",
    });
    expectAgreement(result.quantiles, correlated);
    if (method === "auto") expectAgreement(result.independent.quantiles, independent);
  });

  it("has numpy's mean and variance", () => {
    const { meanMw, varianceMw2, meanRelativeError, varianceRelativeError } = interferenceMoments(scenario);
    expect(Math.abs(meanMw - correlated.meanMw)).toBeLessThan(4 * correlated.meanErrorMw);
    // Under fading the tail is too heavy for a sample variance to have a usable standard error; see the closed forms below.
    if (!scenario.fading) {
      const tolerance = 4 * Math.hypot(correlated.varianceErrorMw2, varianceRelativeError * varianceMw2);
      expect(Math.abs(varianceMw2 - correlated.varianceMw2)).toBeLessThan(tolerance);
    }
    expect(meanRelativeError).toBeLessThan(1e-3);
    expect(varianceRelativeError).toBeLessThan(0.02);
  });
});

const lognormalMoment = (sigmaDb, order) => Math.exp(0.5 * (0.1 * Math.LN10 * sigmaDb * order) ** 2);

it.each([
  [{ fading: { kind: "rayleigh" }, power: { kind: "exponential", meanDbm: 0 } }, 1, 4],
  [{ fading: { kind: "nakagami", m: 0.5 }, activity: 0.25 }, 0.25, 0.75],
  [
    { fading: { kind: "rician", kFactor: 4 }, nuggetDb: 3 },
    lognormalMoment(3, 1),
    1.36 * lognormalMoment(3, 2),
  ],
])("has the closed-form moments of equally correlated terms with %j", (changes, gainMean, gainMeanSquare) => {
  // Over an annulus from 1 to 2, r⁻³ has mean 1/3 and mean square 5/32.
  const [a, b] = [lognormalMoment(6, 1) / 3, (lognormalMoment(6, 2) * 5) / 32];
  const c = a ** 2 * lognormalMoment(6, 1);
  const scenario = {
    interferers: 7,
    layout: { kind: "annulus", minRadiusM: 1, maxRadiusM: 2 },
    pathLoss: { kind: "log-distance", exponent: 3 },
    sigma: { kind: "constant", db: 6 },
    correlation: { kind: "constant", rho: 0.5 },
    ...changes,
  };
  for (const [count, pairs] of [
    ["fixed", 42],
    ["poisson", 49],
  ]) {
    const { meanMw, varianceMw2 } = interferenceMoments({ ...scenario, count });
    expectRelative(meanMw, 7 * a * gainMean, 1e-9);
    expectRelative(varianceMw2, 7 * b * gainMeanSquare + (pairs * c - 49 * a ** 2) * gainMean ** 2, 1e-7);
  }
});
