import {
  booleanField,
  choiceField,
  InputError,
  type LongRunOptions,
  numberField,
  withDefault,
} from "@shadowfield/core";
import { longRunFields, objectField } from "@shadowfield/core/parts";
import { type Dense, rowsOf } from "../dense.js";
import { withEigenvalues } from "../eigen.js";
import { entryOf, type Packed, packedOf, readSymmetric, type SymmetricInput } from "../input.js";
import { roundingOf } from "../rounding.js";
import { spectrumOf } from "../tridiagonal.js";
import { nearestWithDiagonal } from "./nearest.js";

/**
 * - `nearest`: the correlation matrix at the least Frobenius distance (Higham 2002).
 * - `clip`: raises the negative eigenvalues, then rescales to a unit diagonal. Faster, and a little farther.
 * - `shrink`: scales all correlations by one factor, which keeps their signs, ratios and zeros.
 */
export type RepairMethod = "nearest" | "clip" | "shrink";

/** Reads the name of a {@link RepairMethod}. */
export const repairMethodField = choiceField<RepairMethod>(["nearest", "clip", "shrink"]);

/** How to repair a matrix. */
export interface RepairOptions extends LongRunOptions {
  /** Default `"nearest"`. */
  readonly method?: RepairMethod;
  /** The least eigenvalue wanted of the correlations. At the default, 0, the result is singular. */
  readonly minEigenvalue?: number;
  /** Takes the matrix as a covariance: repairs its correlations and keeps its diagonal. Default false. */
  readonly keepVariances?: boolean;
}

/** How far a repair moved a matrix. */
export interface RepairReport {
  /** The one that ran. */
  readonly method: RepairMethod;
  /** The Frobenius norm of the change: the root of the sum of its squares. 0 for a matrix that was valid. */
  readonly distance: number;
  /** The entry that moved most, counted from 0. */
  readonly largestChange: {
    readonly row: number;
    readonly column: number;
    readonly from: number;
    readonly to: number;
  };
  /** The least eigenvalue of the matrix as given. */
  readonly minEigenvalueBefore: number;
  /** That of the result. */
  readonly minEigenvalueAfter: number;
  /** Newton steps of `nearest`; 0 for the others. */
  readonly iterations: number;
  /** If false the matrix is valid all the same, but a nearer one exists. */
  readonly converged: boolean;
}

/** A valid matrix, and how far it lies from the given one. */
export interface Repair extends RepairReport {
  /** The repaired matrix, as rows. */
  readonly matrix: number[][];
}

const LIMIT = {
  rows: 3000,
  remedy: "A repair's time grows as the cube of the size. Use a feasible model instead.",
};

const optionsField = objectField({
  method: withDefault(repairMethodField, "nearest"),
  minEigenvalue: withDefault(numberField({ min: 0, below: 1 }), 0),
  keepVariances: withDefault(booleanField(), false),
  ...longRunFields,
});

/** Scales a semidefinite matrix to the diagonal 1 − `floor`, and adds `floor` × I. */
function liftedCorrelation({ rows, values }: Dense, floor: number): Packed {
  const roots = Float64Array.from({ length: rows }, (_, i) => Math.sqrt(values[i * rows + i]) || 1);
  return packedOf(rows, (i, j) =>
    i === j ? 1 : (1 - floor) * Math.max(-1, Math.min(1, values[i * rows + j] / (roots[i] * roots[j]))),
  );
}

function rootsOfVariances(matrix: Packed): Float64Array {
  return Float64Array.from({ length: matrix.size }, (_, i) => {
    const variance = entryOf(matrix, i, i);
    if (variance > 0) return Math.sqrt(variance);
    throw new InputError(`A variance must be above 0, but row ${i + 1}, column ${i + 1} holds ${variance}.`);
  });
}

function changeBetween(before: Packed, after: Packed): Pick<RepairReport, "distance" | "largestChange"> {
  let squares = 0;
  let largestChange = { row: 0, column: 0, from: before.lower[0], to: after.lower[0] };
  for (let column = 0, k = 0; column < before.size; column++) {
    for (let row = 0; row <= column; row++, k++) {
      const change = Math.abs(after.lower[k] - before.lower[k]);
      squares += (row === column ? 1 : 2) * change ** 2;
      if (change > Math.abs(largestChange.to - largestChange.from))
        largestChange = { row, column, from: before.lower[k], to: after.lower[k] };
    }
  }
  return { distance: Math.sqrt(squares), largestChange };
}

const leastEigenvalue = (matrix: Packed) => spectrumOf(matrix, false).values[0];

/**
 * Moves a symmetric matrix to a valid correlation matrix: positive semidefinite, with a unit diagonal. A valid one
 * is returned as it is.
 * @example
 * repairCorrelation([[1, 1, 0], [1, 1, 1], [0, 1, 1]]).distance; // 0.5278
 */
export function repairCorrelation(matrix: SymmetricInput, options: RepairOptions = {}): Repair {
  const { method, minEigenvalue: floor, keepVariances, onProgress, signal } = optionsField.read(options, "");
  const given = readSymmetric(matrix, LIMIT);
  const { size } = given;
  if (size === 0) throw new InputError("The matrix is empty, so there is nothing to repair.");
  const roots = keepVariances ? rootsOfVariances(given) : new Float64Array(size).fill(1);
  const diagonalAt = (i: number) => (keepVariances ? entryOf(given, i, i) : 1);
  const unit = packedOf(size, (i, j) => (i === j ? 1 : entryOf(given, i, j) / (roots[i] * roots[j])));
  const least = leastEigenvalue(unit);
  let steps = { iterations: 0, converged: true };

  function repairedCorrelations(): Packed {
    if (method === "shrink")
      return packedOf(size, (i, j) => (i === j ? 1 : (entryOf(unit, i, j) * (1 - floor)) / (1 - least)));
    if (method === "clip") {
      const clipped = withEigenvalues(spectrumOf(unit, true), (value) => Math.max(0, value - floor));
      return liftedCorrelation(clipped, floor);
    }
    const { nearest, ...rest } = nearestWithDiagonal(unit, 1 - floor, (done) => {
      onProgress?.({ stage: "Newton steps", done, total: Math.max(8, done + 1) });
      signal?.throwIfAborted();
    });
    steps = rest;
    return liftedCorrelation(nearest, floor);
  }

  const repaired = least < floor - roundingOf(unit) ? repairedCorrelations() : undefined;
  const result = packedOf(size, (i, j) =>
    i === j ? diagonalAt(i) : repaired ? entryOf(repaired, i, j) * roots[i] * roots[j] : entryOf(given, i, j),
  );
  const hadUnitDiagonal = roots.every((_, i) => entryOf(given, i, i) === 1);
  return {
    matrix: rowsOf(size, size, (i, j) => entryOf(result, i, j)),
    method,
    ...changeBetween(given, result),
    minEigenvalueBefore: hadUnitDiagonal ? least : leastEigenvalue(given),
    minEigenvalueAfter: leastEigenvalue(result),
    ...steps,
  };
}
