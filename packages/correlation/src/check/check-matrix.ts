import { orNone, type Point } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { definiteness, eigensystem, type MatrixInput } from "@shadowfield/linalg";
import type { CorrelationInput } from "../api.js";
import { correlationModel } from "../catalogue.js";
import { correlationMatrix } from "../matrix.js";
import { marginalField } from "../sampling/marginals.js";
import { gaussianModel } from "../sampling/norta.js";
import type { CheckOptions } from "./check-model.js";

/** Whether one matrix can be a covariance. */
export interface MatrixCheck {
  /** `semidefinite` is singular and valid. */
  readonly status: "definite" | "semidefinite" | "indefinite";
  /** The number of rows. */
  readonly size: number;
  /** How many eigenvalues differ from zero by more than rounding. */
  readonly rank: number;
  /** The least eigenvalue. */
  readonly minEigenvalue: number;
  /** All of them, in rising order. */
  readonly eigenvalues: readonly number[];
  /** For an indefinite matrix, a weight for each row, such that the weighted sum would have a negative variance. */
  readonly weights: readonly number[] | null;
  readonly warnings: readonly string[];
}

/** How the entries were rounded, if to three decimals or more, or to single precision. */
function roundingOf(rows: readonly ArrayLike<number>[]): { name: string; error: number } | undefined {
  const all = (fits: (x: number) => boolean) => rows.every((row) => Array.from(row).every(fits));
  for (let decimals = 2; decimals < 12; decimals++) {
    if (all((x) => Math.round(x * 10 ** decimals) / 10 ** decimals === x))
      return decimals > 2 ? { name: `${decimals} decimals`, error: 0.5 / 10 ** decimals } : undefined;
  }
  const largest = Math.max(...rows.map((row, i) => row[i]));
  return all((x) => Math.fround(x) === x)
    ? { name: "single precision", error: largest / 2 ** 23 }
    : undefined;
}

/**
 * Tests a correlation or covariance matrix. A covariance is judged by its correlations, so that a row of small
 * variance counts as much as any other (Szyszkowicz et al. 2010, Theorem 1).
 * @example
 * checkMatrix([[1, 0.9, 0], [0.9, 1, 0.9], [0, 0.9, 1]]).status; // "indefinite"
 */
export function checkMatrix(matrix: MatrixInput): MatrixCheck {
  const given = definiteness(matrix);
  const size = given.eigenvalues.length;
  const rows =
    "get" in matrix
      ? Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => matrix.get(i, j)))
      : matrix;
  const variances = rows.map((row, i) => row[i]);
  const isCovariance = variances.some((variance) => Math.abs(variance - 1) > 1e-9);
  const roots = variances.map((variance) =>
    variance > 0 ? Math.sqrt(variance) : Math.sqrt(Math.max(...variances.map(Math.abs)) || 1),
  );
  const scaled = { size, entry: (i: number, j: number) => rows[i][j] / roots[i] / roots[j] };
  const { status, rank } = isCovariance ? definiteness(scaled) : given;
  const warnings = isCovariance
    ? ["The diagonal is not all 1, so the matrix was tested as a covariance."]
    : [];
  const result = {
    status,
    size,
    rank,
    minEigenvalue: given.minEigenvalue,
    eigenvalues: [...given.eigenvalues],
    warnings,
  };
  if (status !== "indefinite") return { ...result, weights: null };
  const weights =
    given.status === "indefinite"
      ? eigensystem(matrix).vectors[0]
      : eigensystem(scaled).vectors[0].map((x, i) => x / roots[i]);
  const rounding = roundingOf(rows);
  // Errors of either sign and at most e give eigenvalues up to about 1.15 e √size.
  if (rounding && -given.minEigenvalue < 2 * rounding.error * Math.sqrt(size)) {
    warnings.push(
      `The entries have ${rounding.name}, and rounding a singular matrix that far can give such an eigenvalue. Save it with more digits, or repair it.`,
    );
  }
  return { ...result, weights };
}

/** Tests a model's matrix on the paths from the origin to your own points. A valid one says nothing about other layouts. */
export function checkLayout(
  input: CorrelationInput,
  pointsM: readonly Point[],
  options: Pick<CheckOptions, "marginal"> = {},
): MatrixCheck {
  const model = correlationModel(input);
  const { marginal } = objectField({ marginal: orNone(marginalField) }).read(options, "");
  return {
    ...checkMatrix(correlationMatrix(marginal ? gaussianModel(model, marginal) : model, pointsM)),
    warnings: [],
  };
}
