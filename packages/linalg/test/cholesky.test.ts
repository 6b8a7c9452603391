import fc from "fast-check";
import { determinant, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import {
  cholesky,
  correlate,
  factorRows,
  gaussianSampler,
  isSemidefinite,
  logDeterminant,
  NotSemidefiniteError,
  semidefiniteCholesky,
  solve,
  whiten,
} from "../src/index.js";
import { frozen, gram, largestGap, matrixOf, normals, times } from "./helpers.js";

const INDEFINITE = [
  [1, 1, 0],
  [1, 1, 1],
  [0, 1, 1],
];

describe("factors", () => {
  it("has the closed form of a Markov chain", () => {
    const factor = cholesky({ size: 70, entry: (i, j) => 0.8 ** (i - j) });
    const expected = matrixOf(70, (i, j) => (j > i ? 0 : 0.8 ** (i - j) * (j === 0 ? 1 : 0.6)));
    expect(largestGap(factorRows(factor), expected)).toBeLessThan(1e-14);
    expect(logDeterminant(factor)).toBeCloseTo(69 * Math.log(0.36), 10);
  });

  it("reproduces any Gram matrix and finds its rank, at any scale", () => {
    const size = fc.integer({ min: 1, max: 130 });
    fc.assert(
      fc.property(size, size, fc.integer({ min: -60, max: 60 }), fc.nat(), (rows, columns, power, seed) => {
        const matrix = frozen(
          gram(normals(rows, columns, seed).map((row) => row.map((x) => x * 10 ** power))),
        );
        const factor = semidefiniteCholesky(matrix);
        expect(factor.rank).toBe(Math.min(rows, columns));
        expect(largestGap(gram(factorRows(factor)), matrix) / 100 ** power).toBeLessThan(1e-10);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it("factors a Gaussian kernel on close points, a zero matrix and an empty one", () => {
    const smooth = matrixOf(300, (i, j) => Math.exp(-(((i - j) / 40) ** 2)));
    expect(largestGap(gram(factorRows(semidefiniteCholesky(smooth))), smooth)).toBeLessThan(1e-9);
    expect(correlate(semidefiniteCholesky(matrixOf(3, () => 0)), [])).toEqual(new Float64Array(3));
    expect(semidefiniteCholesky([]).rank).toBe(0);
  });

  it("draws the line between rounding and indefiniteness at 1e-12 × size", () => {
    // Equal correlation r has the least eigenvalue 1 + (size − 1) r.
    const withLeast = (least) => matrixOf(40, (i, j) => (i === j ? 1 : (least - 1) / 39));
    const inside = withLeast(-3e-11);
    expect(largestGap(gram(factorRows(semidefiniteCholesky(inside))), inside)).toBeLessThan(5e-9);
    expect(() => semidefiniteCholesky(withLeast(-5e-11))).toThrow(NotSemidefiniteError);
    expect([inside, withLeast(-5e-11)].map((matrix) => isSemidefinite(matrix))).toEqual([true, false]);
  });

  it.each([
    [INDEFINITE],
    [
      [
        [0, 1],
        [1, 0],
      ],
    ],
    [[[-1]]],
  ])("refuses the indefinite %j", (matrix) => {
    expect(() => cholesky(matrix)).toThrow(NotSemidefiniteError);
    expect(() => semidefiniteCholesky(matrix)).toThrow(/not positive semidefinite.*repairCorrelation/);
  });

  it("gives no inverse, determinant or ordered factor of a singular matrix", () => {
    const singular = gram(normals(5, 3, 1));
    expect(() => cholesky(singular)).toThrow(/singular: row 4 follows.*rank is 3 of 5/);
    expect(() => solve(semidefiniteCholesky(singular), [1, 2, 3, 4, 5])).toThrow(/no inverse/);
    expect(() => logDeterminant(semidefiniteCholesky(singular))).toThrow(/determinant is 0/);
  });

  it.each([
    [[[1, 0], [0]], /ragged: row 2, column 2 is missing/],
    [
      [
        [1, 0],
        [0, 1, 0],
      ],
      /ragged: row 2, column 3 is beyond/,
    ],
    [
      [
        [1, 0, 0],
        [0, 1, 0],
      ],
      /square.*row 3 is missing/,
    ],
    [
      [
        [1, 0.5],
        [0.4, 1],
      ],
      /not symmetric: row 1, column 2 holds 0.5, but row 2, column 1 holds 0.4/,
    ],
    [
      [
        [1, "0.5"],
        [0.5, 1],
      ],
      /"0.5" at row 1, column 2/,
    ],
    [
      [
        [1, 0],
        [NaN, 1],
      ],
      /NaN at row 2, column 1/,
    ],
    [[1, 2], /Row 1 of the matrix must be a list/],
    [null, /array of rows or an ml-matrix object/],
    [{ size: 1e6, entry: () => 1 }, /1000000 rows, and the limit is 10000/],
  ])("refuses %j by row and column", (matrix, message) => {
    expect(() => semidefiniteCholesky(matrix)).toThrow(message);
  });
});

describe("solves", () => {
  it("inverts the product, for one vector or many", () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 60 }),
        fc.constantFrom(1, 3, 4, 9, 200),
        fc.nat(),
        (size, count, seed) => {
          const matrix = gram(normals(size, size + 5, seed));
          const factor = cholesky(new Matrix(matrix));
          const unknowns = normals(count, size, seed + 1);
          const known = frozen(times(unknowns, matrix));
          expect(largestGap(solve(factor, known), unknowns)).toBeLessThan(1e-9);
          expect(largestGap([solve(factor, known[0])], unknowns)).toBeLessThan(1e-9);
          expect(
            largestGap(
              whiten(
                factor,
                unknowns.map((z) => correlate(factor, z)),
              ),
              unknowns,
            ),
          ).toBeLessThan(1e-10);
          expect(logDeterminant(factor)).toBeCloseTo(Math.log(determinant(new Matrix(matrix))), 8);
        },
      ),
      { seed: 2, numRuns: 40 },
    );
  });

  it("undoes the pivoting of a nearly singular matrix", () => {
    const near = 1 - 1e-8;
    const matrix = [
      [1, near, 0.1],
      [near, 1, 0.1],
      [0.1, 0.1, 3],
    ];
    const factor = semidefiniteCholesky(matrix);
    expect(factor.order[0]).toBe(2);
    expect(largestGap([solve(factor, times([[1, 2, 3]], matrix)[0])], [[1, 2, 3]])).toBeLessThan(1e-6);
    expect(() => solve(factor, [1, 2])).toThrow(/must hold 3 numbers/);
  });
});

describe("gaussianSampler", () => {
  it("has the mean and covariance asked for, singular or not", () => {
    const covariance = [
      [4, 4, -1],
      [4, 4, -1],
      [-1, -1, 9],
    ];
    const mean = [1, 2, 3];
    const { draw } = gaussianSampler({ covariance, mean, seed: 1 });
    const count = 20_000;
    const draws = Array.from({ length: count }, (_, index) => draw(index).map((x, i) => x - mean[i]));
    for (const [i, j] of [
      [0, 0],
      [0, 1],
      [1, 2],
      [2, 2],
    ]) {
      const sampled = draws.reduce((sum, x) => sum + x[i] * x[j], 0) / count;
      const standardError = Math.sqrt((covariance[i][i] * covariance[j][j] + covariance[i][j] ** 2) / count);
      expect(Math.abs(sampled - covariance[i][j])).toBeLessThan(4 * standardError);
    }
    expect(draw(7)).toEqual(gaussianSampler({ covariance, mean, seed: "1" }).draw(7));
  });

  it("repairs only on request, and keeps the variances", () => {
    const covariance = INDEFINITE.map((row) => row.map((x) => 4 * x));
    expect(() => gaussianSampler({ covariance, seed: 1 })).toThrow(NotSemidefiniteError);
    const { factor, repair } = gaussianSampler({ covariance, seed: 1, repair: "nearest" });
    expect(repair.distance).toBeCloseTo(4 * 0.5277904636, 8);
    expect(gram(factorRows(factor))[0]).toEqual(
      [4, 3.0427594136, 0.6291924244].map((x) => expect.closeTo(x, 8)),
    );
  });
});
