import fc from "fast-check";
import { expect, it } from "vitest";
import { krige } from "../src/index.js";

const correlationAt = (distanceM) => Math.exp(-distanceM / 20);
const field = { correlationAt, sigmaDb: 8 };

it("is the conditional normal for one measurement about a mean of zero", () => {
  const rho = correlationAt(10);
  const { meanDb, sdDb } = krige({
    ...field,
    pointsM: [[0, 0]],
    valuesDb: [5],
    nuggetDb: 6,
    trend: "zero",
  }).predict([[6, 8]]);
  expect(meanDb[0]).toBeCloseTo((5 * 64 * rho) / 100, 10);
  expect(sdDb[0] ** 2).toBeCloseTo(100 - (64 * rho) ** 2 / 100, 10);
});

it("adds the mean's uncertainty midway between two measurements", () => {
  // By symmetry both weights are a half, so the error is Z - (Z1 + Z2) / 2.
  const { meanDb, sdDb } = krige({
    ...field,
    pointsM: [
      [0, 0],
      [30, 0],
    ],
    valuesDb: [5, -3],
  }).predict([[15, 0]]);
  expect(meanDb[0]).toBeCloseTo(1, 10);
  expect(sdDb[0] ** 2).toBeCloseTo(64 * (1.5 + correlationAt(30) / 2 - 2 * correlationAt(15)), 3);
});

it.each([40, 1500])("gives back a plane exactly from %d points, far beyond them too", (count) => {
  const pointsM = Array.from({ length: count }, (_, k) => [(k * 37) % 211, (k * 91) % 193]);
  const plane = ([x, y]) => 3 + 0.2 * x - 0.1 * y;
  const found = krige({
    ...field,
    nuggetDb: 1,
    pointsM,
    valuesDb: pointsM.map(plane),
    trend: (point) => point,
  });
  expect([found.offsetDb, ...found.slopes]).toEqual([3, 0.2, -0.1].map((value) => expect.closeTo(value, 6)));
  expect(found.predict([[900, -400]]).meanDb[0]).toBeCloseTo(plane([900, -400]), 5);
});

it("passes through its measurements when there is no nugget", () => {
  const valuesDb = fc.array(fc.double({ min: -30, max: 30, noNaN: true }), { minLength: 2, maxLength: 12 });
  fc.assert(
    fc.property(valuesDb, (valuesDb) => {
      const pointsM = valuesDb.map((_, k) => [7 * k, (k * k) % 5]);
      const { meanDb } = krige({ ...field, pointsM, valuesDb }).predict(pointsM);
      valuesDb.forEach((value, k) => expect(meanDb[k]).toBeCloseTo(value, 2));
    }),
    { seed: 1, numRuns: 30 },
  );
});

it("refuses values that do not match the points", () =>
  expect(() => krige({ ...field, pointsM: [[0, 0]], valuesDb: [1, 2] })).toThrow(
    expect.objectContaining({ path: ["valuesDb"] }),
  ));
