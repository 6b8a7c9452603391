import { correlationModel, standardPreset } from "@shadowfield/correlation";
import { drawFromNeighbours, neighbourSampler } from "@shadowfield/kriging/parts";
import { describe, expect, it } from "vitest";
import {
  conditionField,
  evolvingField,
  kriging,
  largeScaleFields,
  routePoints,
  shadowField,
  siteFields,
  trackShadowing,
} from "../src/index.js";
import { distance, expectCovariance, exponential, range } from "./helpers.js";

const base = { correlation: correlationModel(exponential(20)), sigmaDb: 8 };
const rho = (a, b) => Math.exp(-distance(a, b) / 20);
const POINTS = [
  [0, 0],
  [12, 5],
  [-30, 40],
];

describe("sites", () => {
  const sectors = [
    [1, 1, 0.3],
    [1, 1, 0.3],
    [0.3, 0.3, 1],
  ];
  it.each([[0.5], [-0.4], [sectors]])("correlate by %j", (siteCorrelation) => {
    const sigmaDb = [8, 6, 4];
    const setOf = (seed) =>
      siteFields({ ...base, sigmaDb, nuggetDb: 2, sites: 3, siteCorrelation, sinusoids: 32, seed });
    const want = (i, j) => {
      const [a, b] = [i % 3, j % 3];
      const between = a === b ? 1 : (siteCorrelation[a]?.[b] ?? siteCorrelation);
      return (
        sigmaDb[a] * sigmaDb[b] * between * rho(POINTS[Math.floor(i / 3)], POINTS[Math.floor(j / 3)]) +
        (i === j ? 4 : 0)
      );
    };
    expectCovariance(2000, (seed) => setOf(seed).sample(POINTS), want);
    expect(setOf(0).covariance(0, POINTS[0], 2, POINTS[1])).toBeCloseTo(want(0, 5), 6);
  });

  it("follow a correlation that varies with position", () => {
    const siteCorrelation = ([x]) => [
      [1, x / 100],
      [x / 100, 1],
    ];
    const set = siteFields({ ...base, sites: 2, siteCorrelation });
    for (const x of [-50, 0, 90]) expect(set.covariance(0, [x, 0], 1, [x, 0])).toBeCloseTo(0.64 * x, 9);
  });

  it("keep their values when one is added", () => {
    const [three, four] = [3, 4].map((sites) =>
      siteFields({ ...base, sites, siteCorrelation: 0.5, seed: 1 }).at([5, 5]),
    );
    expect(four.subarray(0, 3)).toEqual(three);
  });

  it("refuse an impossible correlation, or repair it on request", () => {
    expect(() => siteFields({ ...base, sites: 4, siteCorrelation: -0.4 })).toThrow(/4 sites cannot/);
    const options = {
      ...base,
      sites: 3,
      siteCorrelation: [
        [1, 0.9, -0.9],
        [0.9, 1, 0.9],
        [-0.9, 0.9, 1],
      ],
    };
    expect(() => siteFields(options)).toThrow(/eigenvalue -0.8/);
    expect(siteFields({ ...options, repairMatrix: "nearest" }).warnings[0]).toMatch(/repaired/);
  });
});

it("cross-correlates the large-scale parameters as the standard's table does", () => {
  const preset = "tr38901-uma-los";
  const { parameters, crossCorrelation, decorrelationsM } = standardPreset(preset).largeScale;
  const fieldsOf = (seed) => largeScaleFields({ preset, sinusoids: 16, seed });
  expect(fieldsOf(0).parameters).toEqual(parameters);
  expectCovariance(
    1500,
    (seed) => fieldsOf(seed).at([3, 4]),
    (i, j) => crossCorrelation[i][j],
  );
  expect(fieldsOf(0).covariance(0, [0, 0], 0, [decorrelationsM[0], 0])).toBeCloseTo(Math.exp(-1), 9);
});

it("evolves with an exponential correlation in time", () => {
  const points = [POINTS[0], POINTS[0], POINTS[0], POINTS[1]];
  const times = [1e9, 1e9 + 10, 1e9 + 60, 1e9 + 10];
  const fieldOf = (seed) => evolvingField({ ...base, decorrelationS: 30, sinusoids: 32, seed });
  const want = (i, j) => 64 * rho(points[i], points[j]) * Math.exp(-Math.abs(times[i] - times[j]) / 30);
  expectCovariance(3000, (seed) => fieldOf(seed).sample(points, times), want);
  expect(fieldOf(0).covariance(points[0], times[0], points[3], times[3])).toBeCloseTo(want(0, 3), 9);
});

describe("routes", () => {
  const loop = {
    pointsM: [
      [0, 0],
      [30, 0],
      [30, 40],
      [0, 0],
    ],
    timesS: [0, 3, 13, 18],
  };

  it("are walked by distance or by time", () => {
    expect(routePoints(loop, { stepM: 50 })).toEqual({
      pointsM: [
        [0, 0],
        [30, 20],
        [12, 16],
      ],
      timesS: [0, 8, 16],
      travelledM: [0, 50, 100],
    });
    expect(routePoints(loop, { timesS: [-1, 1.5, 99] }).travelledM).toEqual([0, 15, 120]);
    expect(() => routePoints({ ...loop, timesS: [0, 3, 2, 18] })).toThrow(/2 follows 3/);
  });

  it("decorrelate with the distance travelled, and hold their value at a stop", () => {
    const travelledM = [0, 5, 5, 12, 60];
    expectCovariance(
      3000,
      (seed) => trackShadowing({ ...base, travelledM, seed }).shadowingDb,
      (i, j) => 64 * rho([travelledM[i]], [travelledM[j]]),
    );
    const { shadowingDb } = trackShadowing({ ...base, travelledM, seed: 1 });
    expect(shadowingDb[2]).toBe(shadowingDb[1]);
  });
});

describe("conditioning", () => {
  const measured = {
    pointsM: [
      [0, 0],
      [30, 0],
      [10, 25],
    ],
    valuesDb: [5, -3, 9],
  };

  it.each([0, 3])(
    "draws samples with the mean and covariance of kriging, under noise of %i dB",
    (nuggetDb) => {
      const known = kriging({ ...base, ...measured, nuggetDb });
      const points = [
        [1, 1],
        [15, 10],
        [60, -20],
      ];
      const { meanDb } = known.predict(points);
      expectCovariance(
        2000,
        (seed) =>
          conditionField(shadowField({ ...base, sinusoids: 64, seed }), { ...measured, nuggetDb })
            .sample(points)
            .map((value, i) => value - meanDb[i]),
        (i, j) => known.covariance(points[i], points[j]),
      );
    },
  );

  it("passes through readings without noise, repeated ones too", () => {
    const field = shadowField({ ...base, seed: 1 });
    expect(
      conditionField(field, {
        pointsM: [
          [0, 0],
          [0, 0],
          [9, 0],
        ],
        valuesDb: [5, 5, 1],
      }).at([0, 0]),
    ).toBeCloseTo(5, 9);
    expect(() =>
      conditionField(field, {
        pointsM: [
          [0, 0],
          [0, 0],
        ],
        valuesDb: [5, 6],
      }),
    ).toThrow(/nuggetDb above 0/);
  });
});

it.each([
  [12, 0.05],
  [32, 0.005],
  [300, 1e-6],
])("draws scattered points from %i neighbours within %f of the model", (width, tolerance) => {
  const points = range(300).map((i) => [200 * ((i * 0.7548777) % 1), 100 * ((i * 0.5698403) % 1)]);
  points[7] = points[3];
  const sampler = neighbourSampler(
    points.map(([x]) => x),
    points.map(([, y]) => y),
    (x, y) => rho([x, y], [0, 0]),
    width,
  );
  // Unit normals give the columns of the factor.
  const columns = range(300).map((k) =>
    drawFromNeighbours(
      sampler,
      range(300).map((i) => +(i === k)),
    ),
  );
  const errors = points.flatMap((a, i) =>
    points.map((b, j) =>
      Math.abs(columns.reduce((sum, column) => sum + column[i] * column[j], 0) - rho(a, b)),
    ),
  );
  expect(errors.reduce((worst, error) => Math.max(worst, error))).toBeLessThan(tolerance);
});
