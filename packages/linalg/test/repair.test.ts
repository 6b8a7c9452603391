import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, it } from "vitest";
import { definiteness, repairCorrelation } from "../src/index.js";
import { frozen, largestGap, matrixOf, normals } from "./helpers.js";
import reference from "./vectors/nearest-correlation.json";

const HIGHAM = [
  [1, 1, 0],
  [1, 1, 1],
  [0, 1, 1],
];

/** Higham's own algorithm on ml-matrix, which shares no code with ours. */
function alternatingProjections(matrix) {
  let unit = new Matrix(matrix);
  let correction = Matrix.zeros(unit.rows, unit.rows);
  for (let gap = 1; gap > 1e-11;) {
    const start = Matrix.sub(unit, correction);
    const { realEigenvalues, eigenvectorMatrix: v } = new EigenvalueDecomposition(start, {
      assumeSymmetric: true,
    });
    const projected = v.mmul(Matrix.diag(realEigenvalues.map((x) => Math.max(0, x)))).mmul(v.transpose());
    correction = Matrix.sub(projected, start);
    unit = new Matrix(matrixOf(unit.rows, (i, j) => (i === j ? 1 : projected.get(i, j))));
    gap = Matrix.sub(unit, projected).norm();
  }
  return unit.to2DArray();
}

function randomSymmetric(size, spread, seed) {
  const noise = normals(size, size, seed);
  return frozen(matrixOf(size, (i, j) => (i === j ? 1 : spread * noise[Math.min(i, j)][Math.max(i, j)])));
}

it.each(reference.cases)(
  "finds the nearest matrix to $name",
  ({ input, nearest, minEigenvalue, frobeniusDistance }) => {
    const repair = repairCorrelation(input);
    expect(largestGap(repair.matrix, nearest)).toBeLessThan(reference.absTolerance);
    expect(repair).toMatchObject({
      distance: expect.closeTo(frobeniusDistance, 8),
      minEigenvalueBefore: expect.closeTo(minEigenvalue, 10),
      converged: true,
    });
  },
);

it.each([0.2, 0.5, 2])("agrees with alternating projections at a spread of %d", (spread) => {
  const matrix = randomSymmetric(20, spread, 1);
  expect(largestGap(repairCorrelation(matrix).matrix, alternatingProjections(matrix))).toBeLessThan(1e-9);
});

it("always gives a valid matrix, and none nearer than the nearest", () => {
  const spread = fc.constantFrom(0.1, 0.4, 1, 30, 1000);
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 30 }),
      spread,
      fc.constantFrom(0, 0.05),
      fc.nat(),
      (size, spread, minEigenvalue, seed) => {
        const matrix = randomSymmetric(size, spread, seed);
        const repairs = ["nearest", "clip", "shrink"].map((method) =>
          repairCorrelation(matrix, { method, minEigenvalue }),
        );
        for (const repair of repairs) {
          expect(repair.matrix.map((row, i) => row[i])).toEqual(new Array(size).fill(1));
          expect(definiteness(repair.matrix).minEigenvalue).toBeGreaterThan(minEigenvalue - 1e-12 * size);
          expect(repair.distance).toBeCloseTo(Matrix.sub(repair.matrix, matrix).norm(), 7);
          expect(repair.distance).toBeGreaterThanOrEqual(repairs[0].distance * (1 - 1e-9));
          expect(repair.converged).toBe(true);
          expect(repairCorrelation(repair.matrix).distance).toBe(0);
        }
      },
    ),
    { seed: 4, numRuns: 120 },
  );
});

it("clips and shrinks as worked out by hand", () => {
  // The eigenvalues are 1 and 1 ± √2; the negative one has the vector (1, −√2, 1) / 2.
  expect(repairCorrelation(HIGHAM, { method: "shrink" }).matrix[0]).toEqual([
    1,
    expect.closeTo(Math.SQRT1_2, 12),
    0,
  ]);
  const lift = Math.SQRT2 - 1;
  const { matrix, largestChange } = repairCorrelation(HIGHAM, { method: "clip" });
  expect(matrix[0][2]).toBeCloseTo(lift / (4 + lift), 12);
  const adjacent = (1 - (lift * Math.SQRT2) / 4) / Math.sqrt((1 + lift / 4) * (1 + lift / 2));
  expect(largestChange).toMatchObject({ from: 1, to: expect.closeTo(adjacent, 12) });
});

it("stops when aborted, and refuses what it cannot repair", () => {
  const controller = new AbortController();
  expect(() =>
    repairCorrelation(HIGHAM, { signal: controller.signal, onProgress: () => controller.abort() }),
  ).toThrow(/abort/);
  expect(() => repairCorrelation(HIGHAM, { method: "nerest" })).toThrow(/Did you mean "nearest"/);
  expect(() =>
    repairCorrelation(
      [
        [1, 0],
        [0, 0],
      ],
      { keepVariances: true },
    ),
  ).toThrow(/row 2, column 2 holds 0/);
});
