import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, it } from "vitest";
import {
  definiteness,
  eigensystem,
  eigenvalues,
  hadamard,
  kronecker,
  leastSquares,
  symmetricRoot,
} from "../src/index.js";
import { frozen, gram, largestGap, matrixOf, normals, times } from "./helpers.js";

it("finds the closed-form eigenvalues of a second difference", () => {
  const values = eigenvalues({ size: 90, entry: (i, j) => [2, -1][i - j] ?? 0 });
  expect(
    largestGap([values], [values.map((_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / 91))]),
  ).toBeLessThan(1e-13);
});

it("gives orthonormal eigenvectors of dense, sparse, graded and repeated-eigenvalue matrices", () => {
  const shapes = [
    (x) => x,
    (x) => (Math.abs(x) > 1.7 ? 1 : 0),
    (x, i, j) => x * 1e-9 ** (i + j),
    (x, i, j) => (i === j ? 1 : 0.5),
    (x, i, j) => Math.exp(-30 * (i - j) ** 2),
    () => 0,
  ];
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 45 }),
      fc.constantFrom(...shapes),
      fc.nat(),
      (size, shape, seed) => {
        const noise = normals(size, size, seed);
        const matrix = frozen(matrixOf(size, (i, j) => shape(noise[Math.min(i, j)][Math.max(i, j)], i, j)));
        const { values, vectors } = eigensystem(matrix);
        expect(largestGap(gram(vectors), Matrix.eye(size).to2DArray())).toBeLessThan(1e-13);
        expect(
          largestGap(
            times(vectors, matrix),
            vectors.map((v, k) => v.map((x) => x * values[k])),
          ),
        ).toBeLessThan(1e-12);
        expect(
          largestGap([eigenvalues(matrix)], [new EigenvalueDecomposition(matrix).realEigenvalues]),
        ).toBeLessThan(1e-12);
      },
    ),
    { seed: 3, numRuns: 200 },
  );
});

it("takes the symmetric root of a singular matrix, and of no indefinite one", () => {
  expect(
    largestGap(
      symmetricRoot(matrixOf(4, () => 1)),
      matrixOf(4, () => 0.5),
    ),
  ).toBeLessThan(1e-14);
  const matrix = gram(normals(20, 12, 1));
  expect(largestGap(gram(symmetricRoot(matrix)), matrix)).toBeLessThan(1e-12);
  expect(() =>
    symmetricRoot([
      [1, 2],
      [2, 1],
    ]),
  ).toThrow(/the eigenvalue -1.000/);
});

it.each([
  [0.5, "definite", 30],
  [1, "semidefinite", 1],
  [-1 / 29, "semidefinite", 29],
  [-1 / 29 - 1e-10, "indefinite", 30],
])("calls equal correlation %d %s, whatever the variance", (rho, status, rank) => {
  for (const variance of [1e-200, 1, 1e200])
    expect(definiteness(matrixOf(30, (i, j) => variance * (i === j ? 1 : rho)))).toMatchObject({
      status,
      rank,
    });
});

it("multiplies by Kronecker and Hadamard", () => {
  expect(kronecker([[1, 2]], new Matrix([[1], [10]]))).toEqual([
    [1, 2],
    [10, 20],
  ]);
  expect(kronecker([[1], [2]], [[1, 10]])).toEqual([
    [1, 10],
    [2, 20],
  ]);
  expect(hadamard([[1, 2]], [[3, 4]])).toEqual([[3, 8]]);
  expect(() => hadamard([[1, 2]], [[1], [2]])).toThrow(/1 × 2 and 2 × 1/);
  expect(() =>
    kronecker(
      matrixOf(100, () => 1),
      matrixOf(100, () => 1),
    ),
  ).toThrow(/10000 × 10000/);
});

it("solves tall, wide and deficient systems", () => {
  const closeTo = (values) => values.map((x) => expect.closeTo(x, 12));
  const solved = (matrix, values) => {
    const { solution, rank, residual } = leastSquares(matrix, values);
    return [...solution, rank, residual];
  };
  expect(
    solved(
      [
        [1, 0],
        [1, 1],
        [1, 2],
      ],
      [0, 0, 6],
    ),
  ).toEqual(closeTo([-1, 3, 2, Math.sqrt(6)]));
  expect(solved([[1, 1]], [2])).toEqual(closeTo([1, 1, 1, 0]));
  expect(
    solved(
      [
        [1, 1],
        [1, 1],
      ],
      [1, 3],
    ),
  ).toEqual(closeTo([1, 1, 1, Math.SQRT2]));
});
