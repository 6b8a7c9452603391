import { repairCorrelation } from "@shadowfield/linalg";
import { describe, expect, it } from "vitest";
import {
  checkLayout,
  checkModel,
  correlationMatrix,
  gammaShapeFor,
  marginalCorrelation,
  shadowingSampler,
} from "../src/index.js";
import { fan, range, triangle } from "./helpers.js";

const DRAWS = 6000;
const exponential = { kind: "exponential", decorrelationM: 20 };
const scattered = [
  [12, 5],
  [30, -8],
  [-25, 14],
  [33, -2],
  [12, 5],
];

/** Compares every sample covariance, and the stated one, with `expected`. Heavier tails than the normal's widen the error. */
function expectCovariance(sampler, expected, { mean = 0, widen = 1 } = {}) {
  const draws = range(DRAWS).map((index) => sampler.draw(index));
  for (const i of range(draws[0].length)) {
    for (const j of range(i + 1)) {
      expect(sampler.covariance(i, j)).toBeCloseTo(expected(i, j), 6);
      const sampled = draws.reduce((sum, x) => sum + (x[i] - mean) * (x[j] - mean), 0) / DRAWS;
      const standardError = Math.sqrt((expected(i, i) * expected(j, j) + expected(i, j) ** 2) / DRAWS);
      expect(Math.abs(sampled - expected(i, j)), `${i}, ${j}`).toBeLessThan(4.5 * widen * standardError);
    }
  }
  return draws;
}

it.each([
  ["equal correlation", { kind: "constant", rho: 0.3 }, scattered, "common-factors"],
  ["the cosine model", { kind: "angle-cosine", amplitude: 0.5, offset: 0.3 }, scattered, "common-factors"],
  [
    "a slanted track in any order",
    exponential,
    [9, 0, 2, 30, 2, -4].map((s) => [5e5 + 3 * s, 4e6 + 4 * s]),
    "track",
  ],
  [
    "a bent track",
    exponential,
    [
      [0, 0],
      [10, 0],
      [10, 10],
      [0, 10],
      [0, 0],
    ],
    "cholesky",
  ],
  ["a singular regular layout", { kind: "angle-ratio-triangular" }, fan(12, 30), "cholesky"],
  [
    "a Gaussian model on close points",
    { kind: "gaussian", decorrelationM: 20 },
    range(16).map((i) => [i, i % 3]),
    "cholesky",
  ],
  [
    "points in space",
    { kind: "matern", decorrelationM: 20, nu: 0.8 },
    [
      [0, 0, 0],
      [0, 0, 10],
      [9, 0, 3],
      [0, 7, 1],
    ],
    "cholesky",
  ],
  [
    "a model that is feasible on a line only",
    { at: (d) => triangle(d, 20) },
    [
      [0, 0],
      [5, 5],
      [12, 12],
    ],
    "cholesky",
  ],
])("samples %s", (_, correlation, pointsM, method) => {
  const sigmaDb = pointsM.map((_, i) => 4 + (i % 3));
  const sampler = shadowingSampler({ correlation, pointsM, sigmaDb, seed: 1 });
  const matrix = correlationMatrix(correlation, pointsM);
  expect(sampler.method).toBe(method);
  expectCovariance(sampler, (i, j) => sigmaDb[i] * sigmaDb[j] * matrix[i][j]);
});

it("gives points on one spot one value, and a draw that depends on seed and index alone", () => {
  const options = { correlation: exponential, pointsM: scattered, sigmaDb: 8 };
  const sampler = shadowingSampler({ ...options, seed: 1 });
  const values = sampler.draw(5);
  expect(values[4]).toBeCloseTo(values[0], 12);
  sampler.draw(6);
  expect([sampler.draw(5), shadowingSampler({ ...options, seed: "1" }).draw(5)]).toEqual([values, values]);
  expect(shadowingSampler({ ...options, seed: 2 }).draw(5)).not.toEqual(values);
});

it("draws a track far longer than any matrix could be", () => {
  const count = 200_000;
  const values = shadowingSampler({
    correlation: exponential,
    pointsM: range(count).map((i) => [10 * i, 0]),
    sigmaDb: 1,
    seed: 1,
  }).draw(0);
  const rho = Math.exp(-0.5);
  const lagged =
    values.reduce((sum, x, i) => sum + x * (values[i - 1] ?? 0), 0) /
    values.reduce((sum, x) => sum + x * x, 0);
  expect(Math.abs(lagged - rho)).toBeLessThan(4 * Math.sqrt((1 - rho ** 2) / count));
});

it.each([
  [{ decorrelationS: 2 }, (lagS) => Math.exp(-lagS / 2)],
  [{ autocorrelation: Math.cos }, Math.cos],
])("samples time and direction through the Kronecker factors (%#)", (time, atLag) => {
  const [timesS, pointsM, spreads] = [
    [3, 0, 1],
    [
      [12, 5],
      [30, -8],
      [12, 5],
    ],
    [
      [8, 6, 7],
      [7, 5, 9],
    ],
  ];
  const sampler = shadowingSampler({
    correlation: exponential,
    pointsM,
    sigmaDb: spreads[0],
    nuggetDb: 4,
    time: { timesS, ...time },
    duplex: { rho: 0.7, returnSigmaDb: spreads[1] },
    seed: 1,
  });
  const matrix = correlationMatrix(exponential, pointsM);
  const places = range(3).flatMap((t) => range(3).flatMap((n) => range(2).map((d) => ({ t, n, d }))));
  expect(sampler.shape).toEqual([3, 3, 2]);
  expectCovariance(sampler, (i, j) => {
    const [a, b] = [places[i], places[j]];
    const inSpace = spreads[a.d][a.n] * spreads[b.d][b.n] * matrix[a.n][b.n] + (a.n === b.n ? 16 : 0);
    return atLag(Math.abs(timesS[a.t] - timesS[b.t])) * inSpace * (a.d === b.d ? 1 : 0.7);
  });
});

describe("marginals", () => {
  const cosine = { kind: "angle-cosine", amplitude: 0.8, offset: 0 };
  const pointsM = [
    [100, 0],
    [90, 40],
    [-70, 70],
  ];
  const matrix = correlationMatrix(cosine, pointsM);

  it("gives a gamma gain of mean 1, with the correlation asked for", () => {
    const sampler = shadowingSampler({
      correlation: cosine,
      pointsM,
      marginal: { kind: "gamma", shape: 1 },
      seed: 1,
    });
    // The logarithm of an exponential has the mean −γ, the variance π²/6 and a kurtosis of 5.4.
    const perNeper = 10 / Math.LN10;
    const draws = expectCovariance(sampler, (i, j) => ((perNeper * Math.PI) ** 2 / 6) * matrix[i][j], {
      mean: -0.5772157 * perNeper,
      widen: Math.sqrt(4.4 / 2),
    });
    const belowMean = draws.filter(([db]) => db < 0).length / DRAWS;
    expect(Math.abs(belowMean - (1 - 1 / Math.E))).toBeLessThan(4 * Math.sqrt(0.25 / DRAWS));
    expect(marginalCorrelation({ kind: "gamma", shape: gammaShapeFor(8) }).sdDb).toBeCloseTo(8, 8);
  });

  it("never passes the limit of a truncated lognormal", () => {
    const marginal = { kind: "truncated-lognormal", sigmaDb: 8, limitSigmas: 2 };
    const draws = expectCovariance(
      shadowingSampler({ correlation: cosine, pointsM, marginal, seed: 1 }),
      (i, j) => 64 * 0.7737413035499 * matrix[i][j],
    );
    const largest = Math.max(...draws.map(([db]) => Math.abs(db)));
    expect([largest > 15.9, largest <= 16]).toEqual([true, true]);
  });

  it("can make a feasible model impossible", () => {
    const [correlation, marginal] = [
      { ...cosine, amplitude: 1 },
      { kind: "gamma", shape: 1 },
    ];
    expect(checkLayout(correlation, fan(3, 120)).status).toBe("semidefinite");
    expect(checkLayout(correlation, fan(3, 120), { marginal }).minEigenvalue).toBeCloseTo(-0.099559, 6);
    expect(checkModel(correlation, { marginal })).toMatchObject({
      verdict: "disproved",
      reason: expect.stringMatching(/below -0.8859/),
    });
    expect(() => shadowingSampler({ correlation, pointsM: fan(3, 120), marginal })).toThrow(
      /Gaussian correlation that is not positive/,
    );
    expect(() => marginalCorrelation(marginal).toGaussian(-0.9)).toThrow(/No pair/);
  });
});

describe("an infeasible model", () => {
  const options = { correlation: { kind: "angle-ratio-floor" }, pointsM: fan(4, 31), sigmaDb: 2, seed: 1 };

  it.each(["nearest", "clip", "shrink"])("is sampled with its matrix repaired by %s", (method) => {
    const sampler = shadowingSampler({ ...options, repair: method });
    const { matrix, distance } = repairCorrelation(correlationMatrix(options.correlation, options.pointsM), {
      method,
    });
    expect(sampler.repair).toMatchObject({ method, distance });
    expect(sampler.warnings.join()).toMatch(/infeasible.*repaired/);
    expectCovariance(sampler, (i, j) => 4 * matrix[i][j]);
  });

  it("is replaced by its neighbour on request", () => {
    const sampler = shadowingSampler({ ...options, repair: "neighbour" });
    const matrix = correlationMatrix(checkModel(options.correlation).neighbour.model, options.pointsM);
    expect(sampler.warnings).toEqual([expect.stringMatching(/replaced by/)]);
    expectCovariance(sampler, (i, j) => 4 * matrix[i][j]);
  });
});

it.each([
  [
    {
      correlation: { kind: "disc-overlap", decorrelationM: 9 },
      pointsM: [
        [0, 0, 0],
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
    },
    /infeasible/,
  ],
  [{ correlation: () => -0.01, pointsM: fan(150, 2) }, /these 150 points.*Use \{"kind":"constant","rho":0\}/],
  [
    { time: { timesS: [0, 1, 2], autocorrelation: (lagS) => (lagS < 2 ? 1 : 0) } },
    /time.autocorrelation is infeasible/,
  ],
  [{ time: { timesS: [0, 1] } }, /either decorrelationS or autocorrelation/],
  [{ sigmaDb: [1, 2] }, /one for each of the 5 points/],
  [{ sigmaDb: undefined }, /sigmaDb is missing/],
  [{ marginal: { kind: "gamma", shape: 2 } }, /marginal sets the spread/],
  [
    {
      pointsM: [
        [1, 2],
        [3, NaN],
      ],
    },
    /pointsM\[1\]\[1\]/,
  ],
  [{ pointsM: fan(10_001, 1) }, /limit is 10000.*field/],
])("refuses bad options (%#)", (changes, message) => {
  expect(() =>
    shadowingSampler({ correlation: exponential, pointsM: scattered, sigmaDb: 8, ...changes }),
  ).toThrow(message);
});
