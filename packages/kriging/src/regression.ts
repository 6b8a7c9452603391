import { InputError } from "@shadowfield/core";
import { logDeterminant, semidefiniteCholesky, solve } from "@shadowfield/linalg";
import type { Site } from "./sites.js";
import type { Whitened } from "./vecchia/whitening.js";

/** Generalised least squares for the slopes that all transmitters share, and an offset for each. */
export interface Regression {
  readonly slopes: readonly number[];
  readonly slopeCovariance: readonly (readonly number[])[];
  /** 0 for a transmitter that has no readings. */
  readonly offsets: readonly number[];
  /** The whitened residuals' sum of squares. */
  readonly squares: number;
  /** The number of coefficients, and ln |XᵀC⁻¹X|. */
  readonly coefficients: number;
  readonly logInformation: number;
  /** The variance of the coefficients' combination with these weights: that of the offset, then those of the slopes. */
  varianceOf(group: number, weights: ArrayLike<number>): number;
}

/** The offsets are eliminated one transmitter at a time, so hundreds cost little. `priors` are precisions that pull the slopes toward 0. */
export function regress(
  { grams, width }: Whitened,
  hasOffsets: boolean,
  priors: readonly number[] = [],
): Regression {
  const size = width - 2;
  const fitted = grams.filter((gram) => hasOffsets && gram[0] > 0);
  const meanOf = (gram: Float64Array, column: number) =>
    hasOffsets && gram[0] > 0 ? gram[column] / gram[0] : 0;
  const reduced = (a: number, b: number) =>
    grams.reduce((sum, gram) => sum + gram[a * width + b] - meanOf(gram, a) * gram[b], 0);
  const axes = Array.from({ length: size }, (_, k) => k);
  const factor =
    size > 0
      ? semidefiniteCholesky({
          size,
          entry: (i, j) => reduced(i + 1, j + 1) + (i === j ? (priors[i] ?? 0) : 0),
        })
      : undefined;
  if (factor && factor.rank < size)
    throw new InputError("The distances cannot fix every slope. Use fewer slopes, or hold the exponent.");
  const pulls = axes.map((k) => reduced(k + 1, width - 1));
  const slopes = factor ? [...solve(factor, pulls)] : [];
  const slopeCovariance = factor
    ? axes.map((i) => [
        ...solve(
          factor,
          axes.map((j) => Number(i === j)),
        ),
      ])
    : [];
  return {
    slopes,
    slopeCovariance,
    offsets: grams.map((gram) =>
      slopes.reduce((left, slope, k) => left - slope * meanOf(gram, k + 1), meanOf(gram, width - 1)),
    ),
    squares: Math.max(
      0,
      slopes.reduce((left, slope, k) => left - slope * pulls[k], reduced(width - 1, width - 1)),
    ),
    coefficients: size + fitted.length,
    logInformation: fitted.reduce(
      (sum, gram) => sum + Math.log(gram[0]),
      factor ? logDeterminant(factor) : 0,
    ),
    varianceOf(group, weights) {
      const gram = grams[group];
      const centred = axes.map((k) => weights[k + 1] - weights[0] * meanOf(gram, k + 1));
      let sum = hasOffsets && gram[0] > 0 ? weights[0] ** 2 / gram[0] : 0;
      for (const i of axes) for (const j of axes) sum += centred[i] * slopeCovariance[i][j] * centred[j];
      return sum;
    },
  };
}

/** A site's level less the fitted trend. */
export const residualOf = (
  { slopes, offsets }: Pick<Regression, "slopes" | "offsets">,
  { columns, group }: Pick<Site, "columns" | "group">,
) =>
  slopes.reduce(
    (left, slope, k) => left - slope * columns[k + 1],
    columns[columns.length - 1] - offsets[group],
  );

/** The log-likelihood, if the covariance is `variance` times the one that whitened the sites. By default that is the best factor. */
export function likelihoodOf(
  whitened: Whitened,
  regression: Regression,
  isRestricted: boolean,
  given?: number,
) {
  const freedom = whitened.count - (isRestricted ? regression.coefficients : 0);
  const variance = given ?? Math.max(1e-300, regression.squares / freedom);
  const logLikelihood =
    -(
      freedom * Math.log(2 * Math.PI * variance) +
      whitened.logDeterminant +
      (isRestricted ? regression.logInformation : 0) +
      regression.squares / variance
    ) / 2;
  return { logLikelihood, variance, freedom };
}
