// Learns from the residuals whether links with nearby ends share their shadowing.
import type { Point } from "@shadowfield/core";
import { sampleQuantile } from "@shadowfield/numerics";
import { distanceBetween } from "../../geometry.js";
import type { LinkCovariance, Pair } from "../../link-covariance.js";
import { independence, innovationOf, type Whitening, whiteningOf } from "./whitening.js";

/** The correlated share of the variance, and where its correlation falls to 1/e. */
export interface LinkShape {
  readonly share: number;
  readonly decorrelationM: number;
}

export const MIN_LINKS = 100;
const MAX_LINKS_SCORED = 600;
/** Correlation must gain this much log likelihood for its two parameters. */
const LEAST_GAIN = 4;

/** The symmetric product law of the link method `sinusoids`, normalized, with an exponential at each end. */
export function shapeCovariance(
  positions: readonly Point[],
  pairs: readonly Pair[],
  { share, decorrelationM }: LinkShape,
): LinkCovariance {
  const size = positions.length;
  // Filled as needed, which in a sparse network touches little of it.
  const known = new Float32Array(size * size);
  const between = (first: number, second: number) =>
    (known[first * size + second] ||= Math.exp(
      -distanceBetween(positions[first], positions[second]) / decorrelationM,
    ));
  const [as, bs] = [Int32Array.from(pairs, ({ a }) => a), Int32Array.from(pairs, ({ b }) => b)];
  const scales = Float64Array.from(pairs, ({ a, b }) => Math.sqrt(share / (1 + between(a, b) ** 2)));
  return (i, j) => {
    if (i === j) return 1;
    return (
      scales[i] *
      scales[j] *
      (between(as[i], as[j]) * between(bs[i], bs[j]) + between(as[i], bs[j]) * between(bs[i], as[j]))
    );
  };
}

/** At the best spread, and on average over draws of the residuals. */
function logLikelihoodOf(rows: Whitening, residuals: readonly Float64Array[]): number {
  let squares = 0;
  for (const draw of residuals) for (const row of rows) squares += innovationOf(row, draw) ** 2;
  return (
    rows.reduce((sum, { weights }) => sum + Math.log(weights[weights.length - 1]), 0) -
    (rows.length / 2) * Math.log(squares)
  );
}

/** The likeliest shape, by steps on a grid from the last one, or `null` if independence does as well. */
export function likeliestShape(
  positions: readonly Point[],
  pairs: readonly Pair[],
  parents: readonly (readonly number[])[],
  residuals: readonly Float64Array[],
  trusted: readonly number[],
  last: LinkShape | null,
): LinkShape | null {
  const scored = trusted.filter((_, k) => k % Math.ceil(trusted.length / MAX_LINKS_SCORED) === 0);
  const lengthM = sampleQuantile(
    scored.map((link) => distanceBetween(positions[pairs[link].a], positions[pairs[link].b])),
    0.5,
  );
  const start = last ?? { share: 0.5, decorrelationM: lengthM / 3 };
  const scores = new Map<string, number>();
  const shapeAt = ([odds, reach]: number[]) => ({
    share: 1 / (1 + (1 / start.share - 1) / 2 ** odds),
    decorrelationM: start.decorrelationM * 1.6 ** reach,
  });
  function scoreAt(cell: number[]): number {
    const shape = shapeAt(cell);
    if (
      shape.share > 0.98 ||
      shape.share < 0.05 ||
      shape.decorrelationM > 3 * lengthM ||
      shape.decorrelationM < lengthM / 30
    )
      return -Infinity;
    if (!scores.has(cell.join()))
      scores.set(
        cell.join(),
        logLikelihoodOf(whiteningOf(parents, shapeCovariance(positions, pairs, shape), scored), residuals),
      );
    return scores.get(cell.join()) as number;
  }
  let cell = [0, 0];
  for (let step = 0; step < 4; step++) {
    const next = [
      [1, 0],
      [-1, 0],
      [0, 1],
      [0, -1],
    ]
      .map(([i, j]) => [cell[0] + i, cell[1] + j])
      .find((near) => scoreAt(near) > scoreAt(cell));
    if (!next) break;
    cell = next;
  }
  const alone = independence(pairs.length);
  return scoreAt(cell) >
    logLikelihoodOf(
      scored.map((link) => alone[link]),
      residuals,
    ) +
      LEAST_GAIN
    ? shapeAt(cell)
    : null;
}
