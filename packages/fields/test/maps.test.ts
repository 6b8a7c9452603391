import { expect, it } from "vitest";
import { mapField, mapSampler, sampleGrid, shadowField } from "../src/index.js";
import { expectCovariance, exponential, range } from "./helpers.js";

const slanted = { kind: "anisotropic", model: exponential(12), acrossRatio: 0.25, bearingDeg: 45 };
const along = (x, y) => Math.hypot((x + y) * Math.SQRT1_2, 4 * (y - x) * Math.SQRT1_2);

it.each([
  ["an oblong grid", exponential(6), [33, 9], (x, y) => Math.exp(-Math.hypot(x, y) / 6), true],
  [
    "a tall one",
    { kind: "gaussian", decorrelationM: 5 },
    [7, 30],
    (x, y) => Math.exp(-(x * x + y * y) / 25),
    true,
  ],
  ["a slanted model", slanted, [17, 10], (x, y) => Math.exp(-along(x, y) / 12), true],
  ["a single row", exponential(30), [40, 1], (x) => Math.exp(-Math.abs(x) / 30), true],
  [
    "a map much smaller than its correlation",
    exponential(2000),
    [12, 6],
    (x, y) => Math.exp(-Math.hypot(x, y) / 2000),
    false,
  ],
])(
  "has the model's covariance at the centre, edges and corners of %s",
  (_, correlation, size, rho, isEmbedded) => {
    const sampler = mapSampler({ correlation, sigmaDb: 8, nuggetDb: 2, size, stepM: 2, seed: 3 });
    expect(sampler.torus !== null).toBe(isEmbedded);
    const [nx, ny] = size;
    const cells = [0, 1, nx >> 1, nx - 1].flatMap((i) =>
      [...new Set([0, Math.min(1, ny - 1), ny >> 1, ny - 1])].map((j) => [i, j]),
    );
    expectCovariance(
      4000,
      (index) => {
        const { valuesDb } = sampler.draw(index);
        return cells.map(([i, j]) => valuesDb[j * nx + i]);
      },
      (a, b) =>
        64 * rho(2 * (cells[a][0] - cells[b][0]), 2 * (cells[a][1] - cells[b][1])) + (a === b ? 4 : 0),
    );
  },
);

const options = { correlation: exponential(20), sigmaDb: 8, size: [50, 20], stepM: 2, seed: 1 };

it("gives a map that depends on its seed and index alone", () => {
  const sampler = mapSampler(options);
  const maps = [2, 0, 1].map((index) => sampler.draw(index).valuesDb);
  expect(mapSampler({ ...options, seed: "1" }).draw(1).valuesDb).toEqual(maps[2]);
  expect(maps[0]).not.toEqual(maps[1]);
});

it("refuses a grid past the limit, and names the unbounded field", () => {
  expect(() => mapSampler({ ...options, size: [1e6, 1e6] })).toThrow(/limit is 8192 × 8192.*shadowField/);
});

it("reads a map at its cells, and refuses a point outside it", () => {
  const map = mapSampler({ ...options, originM: [500_000, -40] }).draw(0);
  expect(mapField(map).at([500_006, -36])).toBeCloseTo(map.valuesDb[2 * 50 + 3], 12);
  expect(mapField(map, { interpolation: "nearest" }).at([500_006.9, -36.9])).toBe(map.valuesDb[2 * 50 + 3]);
  expect(() => mapField(map).at([500_100, -36])).toThrow(/outside the map/);
});

it("keeps the variance between the cells of a coarse map", () => {
  const sampler = mapSampler({ ...options, size: [6, 4], stepM: 20 });
  const points = [
    [30, 30],
    [35, 22],
    [100, 60],
  ];
  const { covariance } = mapField(sampler.draw(0));
  for (const point of points) expect(covariance(point, point)).toBeCloseTo(64, 9);
  expectCovariance(
    4000,
    (index) => mapField(sampler.draw(index)).sample(points),
    (i, j) => covariance(points[i], points[j]),
  );
});

it("lays any field on a grid, row after row from the lowest y", () => {
  const field = shadowField({ correlation: exponential(20), sigmaDb: 8, seed: 1 });
  const points = range(131).flatMap((j) => range(140).map((i) => [-7 + 3 * i, 5 + 3 * j]));
  expect(sampleGrid(field, { size: [140, 131], stepM: 3, originM: [-7, 5] })).toEqual(field.sample(points));
});
