import { expect, it } from "vitest";
import { fixOf } from "../src/ellipse.js";
import { positionErrors } from "../src/index.js";

it("sums up errors, and counts what it cannot score", () => {
  // The ellipse reaches 4.9 m along x and 2.4 m along y.
  const covariance = [
    [4, 0],
    [0, 1],
  ];
  const { errorsM, held, unlocated, summary } = positionErrors(
    [
      fixOf([4, 0], covariance),
      fixOf([0, 3], covariance),
      fixOf([2, 3, 6], null),
      fixOf(null, null),
      fixOf([1, 1], covariance),
    ],
    [[0, 0], [0, 0], [0, 0, 0], [0, 0], null],
  );
  expect({ errorsM, held, unlocated }).toEqual({
    errorsM: [4, 3, expect.closeTo(7, 12), null, null],
    held: [true, false, null, null, null],
    unlocated: 1,
  });
  expect(summary).toMatchObject({ count: 3, medianM: 4, biasM: [2, 2], ellipses: 2, coverage: 0.5 });
  expect(summary.meanM).toBeCloseTo(14 / 3, 12);
  expect(summary.rmsM).toBeCloseTo(Math.sqrt(74 / 3), 12);
});

it("refuses truths that do not match the fixes", () => {
  expect(() => positionErrors([fixOf([0, 0], null)], [])).toThrow(/each of the 1 fixes/);
});
