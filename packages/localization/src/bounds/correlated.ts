// The information in correlated Gaussian readings: Taylor (2013), equation 5.26.
import type { Point } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";
import { type CholeskyFactor, solve, whiten } from "@shadowfield/linalg";
import { dot } from "@shadowfield/numerics/parts";
import type { Envelope } from "../algebra/envelope.js";
import { distanceBetween } from "../geometry.js";
import type { LinkCovariance, Pair } from "../link-covariance.js";

/** The gradient of one reading's mean. */
export interface Row {
  readonly indices: number[];
  readonly entries: number[];
}

/** About a minute. */
const MAX_WORK = 4e10;

/** Adds Gᵀ C⁻¹ G, and returns the whitened columns of G. */
export function addCorrelatedRows(information: Envelope, rows: readonly Row[], factor: CholeskyFactor) {
  const columns = Array.from({ length: information.size }, () => new Float64Array(rows.length));
  rows.forEach(({ indices, entries }, link) =>
    indices.forEach((index, k) => (columns[index][link] = entries[k])),
  );
  const white = whiten(factor, columns);
  white.forEach((column, i) => {
    for (let j = 0; j <= i; j++) information.add(i, j, dot(column, white[j]));
  });
  return white;
}

/**
 * Adds ½ tr(C⁻¹ ∂C C⁻¹ ∂C). Moving a node changes only the rows and columns of its own links, so ∂C is E Aᵀ + A Eᵀ,
 * where E picks those links, and the trace needs no product of whole matrices.
 */
export function addCovarianceTerm(
  information: Envelope,
  factor: CholeskyFactor,
  positionsM: readonly Point[],
  pairs: readonly Pair[],
  covarianceAt: (positionsM: readonly Point[]) => LinkCovariance,
): void {
  const dimensions = positionsM[0].length;
  if (2 * (dimensions * pairs.length) ** 2 * pairs.length > MAX_WORK)
    throw fieldError(
      "covarianceInforms",
      `would take minutes on ${pairs.length} links. Keep the shortest, or leave it out.`,
    );
  const precision = solve(
    factor,
    pairs.map((_, i) => pairs.map((_, j) => Number(i === j))),
  );
  const slopes = positionsM.slice(0, information.pattern.nodes).flatMap((position, node) => {
    const own = pairs.flatMap(({ a, b }, link) => (a === node || b === node ? [link] : []));
    if (own.length === 0) return [];
    const stepM =
      1e-4 *
      Math.min(...own.map((link) => distanceBetween(positionsM[pairs[link].a], positionsM[pairs[link].b])));
    return position.map((value, k) => {
      const [ahead, behind] = [stepM, -stepM].map((shiftM) =>
        covarianceAt(positionsM.with(node, position.with(k, value + shiftM))),
      );
      // An entry between two of its own links stands in both E Aᵀ and A Eᵀ.
      const shares = pairs.map(({ a, b }) => (a === node || b === node ? 0.5 : 1));
      const columns = own.map((link) =>
        Float64Array.from(
          shares,
          (share, other) => (share * (ahead(link, other) - behind(link, other))) / (2 * stepM),
        ),
      );
      return { index: information.indexOf(node, k), own, columns, solved: solve(factor, columns) };
    });
  });
  slopes.forEach((first, i) => {
    for (const second of slopes.slice(0, i + 1)) {
      let sum = 0;
      first.own.forEach((link, p) =>
        second.own.forEach((other, q) => {
          sum += precision[link][other] * dot(first.columns[p], second.solved[q]);
          sum += second.solved[q][link] * first.solved[p][other];
        }),
      );
      information.add(first.index, second.index, sum);
    }
  });
}
