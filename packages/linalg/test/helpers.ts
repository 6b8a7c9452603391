import { randomStreams } from "@shadowfield/core";
import { Matrix } from "ml-matrix";

export const matrixOf = (rows, entry, columns = rows) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));

export function normals(rows, columns, seed) {
  const random = randomStreams(seed, "test matrix").at(0);
  return matrixOf(rows, () => random.normal(), columns);
}

export const gram = (rows) =>
  matrixOf(rows.length, (i, j) => rows[i].reduce((sum, x, k) => sum + x * rows[j][k], 0));

export const times = (first, second) => new Matrix(first).mmul(new Matrix(second)).to2DArray();

export const largestGap = (first, second) =>
  Array.from(first).reduce(
    (most, row, i) => Array.from(row).reduce((m, x, j) => Math.max(m, Math.abs(x - second[i][j])), most),
    0,
  );

export const frozen = (rows) => Object.freeze(rows.map((row) => Object.freeze(row)));
