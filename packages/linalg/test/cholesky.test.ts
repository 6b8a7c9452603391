import fc from "fast-check";
import { expect, it } from "vitest";
import { correlate, NotSemidefiniteError, semidefiniteCholesky } from "../src/index.js";

function largestError(size, entries) {
  const factor = semidefiniteCholesky(size, entries);
  const columns = Array.from({ length: factor.rank }, (_, k) =>
    correlate(
      factor,
      Array.from({ length: size }, (_, i) => Number(i === k)),
    ),
  );
  let largest = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      largest = Math.max(
        largest,
        Math.abs(columns.reduce((sum, column) => sum + column[i] * column[j], 0) - entries(i, j)),
      );
    }
  }
  return largest;
}

it("gives the textbook factor", () => {
  const matrix = [[4], [12, 37], [-16, -43, 98]];
  expect([...semidefiniteCholesky(3, (i, j) => matrix[i][j]).lower]).toEqual([2, 6, 1, -8, 5, 3]);
});

it("reproduces any Gram matrix, of full rank or not", () => {
  const vectors = fc.integer({ min: 1, max: 12 }).chain((length) =>
    fc.array(fc.array(fc.integer({ min: -3, max: 3 }), { minLength: length, maxLength: length }), {
      maxLength: 14,
    }),
  );
  fc.assert(
    fc.property(
      vectors,
      (rows) =>
        largestError(rows.length, (i, j) => rows[i].reduce((sum, x, k) => sum + x * rows[j][k], 0)) < 1e-9,
    ),
    { seed: 1, numRuns: 500 },
  );
});

it("finds the rank of a cosine model, and factors a Gaussian one on close points", () => {
  expect(semidefiniteCholesky(30, (i, j) => 0.5 + 0.5 * Math.cos(i - j)).rank).toBe(3);
  expect(largestError(200, (i, j) => Math.exp(-(((i - j) / 40) ** 2)))).toBeLessThan(1e-11);
});

it.each([[[[1], [1, 1], [0, 1, 1]]], [[[0], [1, 0]]], [[[-1]]], [[[1], [1 + 1e-6, 1]]]])(
  "refuses the indefinite %j",
  (matrix) => {
    expect(() => semidefiniteCholesky(matrix.length, (i, j) => matrix[i][j])).toThrow(NotSemidefiniteError);
  },
);

it("refuses NaN by row and column, and a size past the limit before allocating", () => {
  expect(() => semidefiniteCholesky(3, (i, j) => (i === 2 && j === 1 ? NaN : Number(i === j)))).toThrow(
    "row 3, column 2",
  );
  expect(() => semidefiniteCholesky(1e6, () => 1)).toThrow("at most 4000");
});
