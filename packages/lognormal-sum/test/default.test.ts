import { NEPERS_PER_DB } from "@shadowfield/core";
import { normalCdf, normalDensity, normalQuantile } from "@shadowfield/numerics";
import { panelRule, smoothPanels } from "@shadowfield/numerics/parts";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { farley, headAsymptote, lognormalSum, scaledMaximumBound } from "../src/index.js";
import { conditionedSum } from "../src/sampling/conditioned-sum.js";
import { readSampling } from "../src/sampling/setup.js";
import { readTerms } from "../src/terms.js";
import {
  caseNamed,
  deepQuantiles,
  expectWithin,
  matrixOf,
  probabilities,
  range,
  termsOf,
} from "./helpers.js";

const WIDE = [1e-12, 1e-6, 1e-3, 0.3, 0.5, 0.9, 1 - 1e-4, 1 - 1e-12];

/** The cdf or ccdf of two terms by direct quadrature over the first, which must be the narrower. */
function ofTwo([meanA, meanB], [sigmaA, sigmaB], rho, levelDb, isUpper) {
  const limit = (levelDb - meanA) / sigmaA;
  const given = (x) => {
    const roomDb = levelDb + Math.log(-Math.expm1(NEPERS_PER_DB * sigmaA * (x - limit))) / NEPERS_PER_DB;
    return (
      normalDensity(x) *
        normalCdf(
          ((isUpper ? -1 : 1) * (roomDb - meanB - rho * sigmaB * x)) / (sigmaB * Math.sqrt(1 - rho * rho)),
        ) || 0
    );
  };
  const cuts = [
    ...range(48)
      .map((k) => k / 2 - 12)
      .filter((x) => x < limit),
    ...range(45).map((k) => Math.min(12, limit) - 2 ** -k),
  ].sort((a, b) => a - b);
  const over = (panels) =>
    (({ nodes, weights }) => nodes.reduce((sum, x, i) => sum + weights[i] * given(x), 0))(panelRule(panels));
  return over(smoothPanels(given, cuts, 1e-9 * over(cuts))) + (isUpper ? normalCdf(-limit) : 0);
}

function expectOfTwo(meanDb, sigmaDb, correlation, ps, toleranceDb) {
  const sum = lognormalSum({ meanDb, sigmaDb, correlation });
  for (const p of ps) {
    const [low, high] = [-1, 1].map((side) =>
      ofTwo(meanDb, sigmaDb, correlation, sum.quantile(p) + side * toleranceDb, p > 0.5),
    );
    expect(p > 0.5 ? high <= 1 - p && 1 - p <= low : low <= p && p <= high, `at ${p}`).toBe(true);
  }
}

it("is within 0.001 dB of quadrature for any two independent terms", () => {
  const sigma = fc.integer({ min: -30, max: 15 }).map((k) => 10 ** (k / 10));
  fc.assert(
    fc.property(fc.integer({ min: -110, max: 110 }), sigma, sigma, (gapDb, a, b) =>
      expectOfTwo([0, gapDb], [Math.min(a, b), Math.max(a, b)], 0, WIDE, 1e-3),
    ),
    { seed: 1, numRuns: 60 },
  );
});

it.each([
  [[0, -5], [4, 12], 0.2],
  [[0, -5], [6, 12], 0.5],
  [[3, 0], [8, 8], 0.9999],
])("is exact for %j, %j with correlation %f", (meanDb, sigmaDb, rho) =>
  expectOfTwo(meanDb, sigmaDb, rho, WIDE, 1e-3),
);

it.each([
  [[0, 0], [8, 8], -0.9],
  [[0, -5], [6, 12], 0.95],
  [[0, -30], [0.2, 12], -0.3],
  [[0, -100], [12, 14], 0.99],
])("is within 0.05 dB for %j, %j with correlation %f", (meanDb, sigmaDb, rho) =>
  expectOfTwo(meanDb, sigmaDb, rho, [...probabilities, 0.1, 0.9, 0.95, 0.97], 0.05),
);

it("takes singular covariances", () => {
  const comonotone = lognormalSum({ meanDb: [0, -6, 3], sigmaDb: [4, 12, 8], correlation: 1 });
  const opposed = lognormalSum({ meanDb: 0, sigmaDb: 8, count: 2, correlation: -1 });
  const sumDb = (...levelsDb) =>
    10 * Math.log10(levelsDb.reduce((sum, level) => sum + 10 ** (level / 10), 0));
  for (const p of probabilities) {
    const [x, size] = [normalQuantile(p), normalQuantile((1 + p) / 2)];
    expectWithin(comonotone.quantile(p), sumDb(4 * x, 12 * x - 6, 3 + 8 * x), 0.05);
    expectWithin(opposed.quantile(p), sumDb(8 * size, -8 * size), 0.05);
  }
});

it.each(["B1", "B2", "B4", "B5", "strong narrow"])(
  "samples %s as the convolution has it, with honest errors",
  { tags: "long" },
  (name) => {
    const { truth } = caseNamed(name);
    const sum = conditionedSum(readTerms(termsOf(caseNamed(name))), readSampling({}));
    probabilities.forEach((p, k) =>
      expectWithin(sum.quantile(p), truth.quantileDb[k], Math.min(0.05, 4.5 * sum.errorDb(p))),
    );
    [1e-12, 1e-8, 1 - 1e-8, 1 - 1e-12].forEach((p, k) =>
      expectWithin(deepQuantiles(sum)[k], truth.deepQuantileDb[k], 4.5 * sum.errorDb(p)),
    );
  },
);

const termLists = fc.array(
  fc.tuple(fc.integer({ min: -50, max: 50 }), fc.constantFrom(0, 0.05, 1, 4, 8, 12)),
  { minLength: 1, maxLength: 6 },
);
const termsFrom = (list, shiftDb = 0) => ({
  meanDb: list.map(([mean]) => mean + shiftDb),
  sigmaDb: list.map(([, sigma]) => sigma),
});
const holds = (check, numRuns = 25) => fc.assert(fc.property(termLists, check), { seed: 2, numRuns });

describe("properties", () => {
  it("returns one term as it is", () => {
    const sum = lognormalSum({ meanDb: -70, sigmaDb: 8 });
    expect([sum.cdf(-62), sum.pdf(-70), sum.quantile(0.5)]).toEqual([
      expect.closeTo(0.841344746068543, 13),
      expect.closeTo(0.0498677850501791, 13),
      -70,
    ]);
  });

  it("follows a common shift, and ignores the order", () =>
    holds((list) => {
      const [sum, moved] = [lognormalSum(termsFrom(list)), lognormalSum(termsFrom(list.toReversed(), -120))];
      for (const p of WIDE) expectWithin(moved.quantile(p) + 120, sum.quantile(p), 1e-11);
    }));

  it("does both under any covariance, with terms that look alike too", () => {
    const order = [3, 0, 4, 2, 1];
    const rho = (i, j) => 0.7 ** Math.abs(i - j);
    const sum = lognormalSum({ meanDb: 0.1, sigmaDb: 6, correlation: matrixOf(5, rho) });
    const moved = lognormalSum({
      meanDb: -119.9,
      sigmaDb: 6,
      correlation: matrixOf(5, (i, j) => rho(order[i], order[j])),
    });
    for (const p of WIDE) expectWithin(moved.quantile(p) + 120, sum.quantile(p), 1e-11);
    for (const p of WIDE) expectWithin(sum.cdf(sum.quantile(p)) / p, 1, 1e-8);
  });

  it("has a cdf that is monotone, within its bounds and inverse to the quantile", () =>
    holds((list) => {
      const terms = termsFrom(list);
      const [sum, ...bounds] = [lognormalSum, scaledMaximumBound, farley, headAsymptote].map((method) =>
        method(terms),
      );
      const levels = WIDE.map(sum.quantile);
      const cdfs = range(200).map((k) =>
        sum.cdf(levels[0] - 1 + ((levels.at(-1) - levels[0] + 2) * k) / 199),
      );
      expect(cdfs).toEqual(cdfs.toSorted((a, b) => a - b));
      WIDE.forEach((p, k) => {
        expect(levels[k]).toBeLessThan(bounds[0].quantile(p) + 1e-4);
        for (const bound of bounds.slice(1)) expect(levels[k]).toBeGreaterThan(bound.quantile(p) - 1e-4);
        // Beside a constant, the head of a far weaker term is finer than a double.
        if (!terms.sigmaDb.includes(0)) expectWithin(sum.cdf(levels[k]) / p, 1, 1e-7);
      });
    }));

  it("adds constant terms exactly", () => {
    const sum = lognormalSum({ meanDb: [10, 0, 10], sigmaDb: [0, 8, 0] });
    expect(sum.quantile(normalCdf(1))).toBeCloseTo(10 * Math.log10(20 + 10 ** 0.8), 10);
    expect(sum.cdf(13)).toBe(0);
    expect(lognormalSum({ meanDb: 0, sigmaDb: 0, count: 100 }).quantile(0.01)).toBeCloseTo(20, 12);
  });

  it("tends to the normal limit for a million terms", () => {
    const variance = (NEPERS_PER_DB * 2) ** 2;
    const limitDb =
      60 + 10 * Math.log10(Math.exp(variance / 2) * (1 + 3 * Math.sqrt(Math.expm1(variance) / 1e6)));
    expectWithin(lognormalSum({ meanDb: 0, sigmaDb: 2, count: 1e6 }).quantile(normalCdf(3)), limitDb, 1e-5);
  });
});

it.each([
  [{ meanDb: [0, 1], sigmaDb: [1, 2, 3] }, /sigmaDb must be one number, or one for each of the 2/],
  [{ meanDb: 0, sigmaDb: 64 }, /not the variance/],
  [{ meanDb: 0, sigmaDb: 8, count: 4, correlation: -0.5 }, /4 terms cannot/],
  [
    {
      meanDb: 0,
      sigmaDb: 8,
      correlation: [
        [64, 8],
        [8, 64],
      ],
    },
    /diagonal must be 1/,
  ],
  [
    {
      meanDb: 0,
      sigmaDb: 8,
      correlation: [
        [1, 0.9, 0],
        [0.9, 1, 0.9],
        [0, 0.9, 1],
      ],
    },
    /not positive semidefinite/,
  ],
  [{ meanDb: 0, sigmaDb: 8, count: 5000, correlation: -1e-4 }, /at most 2000 correlated/],
])("refuses %j", (terms, message) => expect(() => lognormalSum(terms)).toThrow(message));
