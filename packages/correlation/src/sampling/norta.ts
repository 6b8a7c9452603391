// "Normal to anything" (Cario and Nelson 1997): draw Gaussians, and pass each through the marginal's quantile.
import { InputError } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { findCrossing } from "@shadowfield/numerics/parts";
import type { CorrelationModel } from "../api.js";
import { type Marginal, marginalField, type MarginalJson } from "./marginals.js";

/** What a marginal does to correlation. All correlations are those of the values in dB. */
export interface MarginalCorrelation {
  /** The mean of one value. */
  readonly meanDb: number;
  /** Its standard deviation. */
  readonly sdDb: number;
  /** No two values with this marginal can be more negatively correlated. */
  readonly lowest: number;
  /** The correlation that two Gaussians need for their images to have `correlation`. */
  toGaussian(correlation: number): number;
  /** The inverse of `toGaussian`. */
  fromGaussian(correlation: number): number;
}

const TERMS = 80;
const [REACH, STEP] = [12, 0.02];

/** The marginal's coefficients in the orthonormal Hermite polynomials. */
function hermiteCoefficients(marginal: Marginal): Float64Array {
  const coefficients = new Float64Array(TERMS);
  for (let i = -REACH / STEP; i <= REACH / STEP; i++) {
    const z = i * STEP;
    const mass =
      (requireNumber(`The marginal's value at z = ${z}`, marginal.fromNormal(z)) *
        STEP *
        Math.exp(-(z * z) / 2)) /
      Math.sqrt(2 * Math.PI);
    for (let k = 0, previous = 0, hermite = 1; k < TERMS; k++) {
      coefficients[k] += mass * hermite;
      [previous, hermite] = [hermite, (z * hermite - Math.sqrt(k) * previous) / Math.sqrt(k + 1)];
    }
  }
  return coefficients;
}

/** By Mehler's formula the images' correlation is a power series in the Gaussians', so no double integral is needed. */
export function correlationMap(marginal: Marginal): MarginalCorrelation {
  const [meanDb, ...coefficients] = hermiteCoefficients(marginal);
  const variance = coefficients.reduce((sum, c) => sum + c * c, 0);
  if (!(variance > 1e-24 * meanDb ** 2))
    throw new InputError(`The marginal "${marginal.kind}" is constant, so it has no correlation.`);
  const series = coefficients.map((c) => (c * c) / variance);
  series.length = series.findLastIndex((term) => term > 1e-17) + 1;
  const image = (rho: number) => series.reduceRight((sum, term) => (sum + term) * rho, 0);
  const slope = (rho: number) => series.reduceRight((sum, term, k) => sum * rho + (k + 1) * term, 0);
  const lowest = Math.max(-1, image(-1));
  function toGaussian(correlation: number): number {
    // Out of reach, it goes on past ±1, where any matrix that holds it is indefinite.
    if (!(correlation > lowest && correlation < 1))
      return correlation >= 1 ? correlation : correlation - lowest - 1;
    for (let i = 0, rho = correlation; i < 12; i++) {
      const step = (image(rho) - correlation) / slope(rho);
      rho = Math.max(-1, Math.min(1, rho - step));
      if (Math.abs(step) < 1e-9) return rho;
    }
    return findCrossing((rho) => image(rho) - correlation, -1, 1);
  }
  return { meanDb, sdDb: Math.sqrt(variance), lowest, toGaussian, fromGaussian: image };
}

/**
 * The moments of a marginal, and the Gaussian correlation behind each of its own.
 * @example
 * marginalCorrelation({ kind: "gamma", shape: 1 }).lowest; // -0.8859
 */
export function marginalCorrelation(marginal: Marginal | MarginalJson): MarginalCorrelation {
  const map = correlationMap(marginalField.read(marginal, "marginal"));
  const range = {
    min: map.lowest - 1e-12,
    max: 1,
    remedy: "No pair with this marginal has such a correlation.",
  };
  return {
    ...map,
    toGaussian: (rho) => Math.max(-1, map.toGaussian(requireNumber("correlation", rho, range))),
  };
}

/** The model that the Gaussians must follow. It can be infeasible where the given one is not. */
export function gaussianModel(model: CorrelationModel, marginal: Marginal): CorrelationModel {
  const { toGaussian } = correlationMap(marginal);
  return { kind: model.kind, edges: model.edges, between: (pair) => toGaussian(model.between(pair)) };
}
