import { dot } from "@shadowfield/numerics/parts";
import { InputError } from "@shadowfield/core";
import { type CholeskyFactor, semidefiniteCholesky, solve, whiten } from "@shadowfield/linalg";

/** What measurements of any Gaussian process, at sites of any kind, say about the rest of it. */
export interface Conditioning<Site> {
  /** The function that gives the best linear prediction from these values at the measured sites. */
  predictor(values: ArrayLike<number>): (site: Site) => number;
  /** The variance that is left at each site. */
  variances(sites: readonly Site[]): Float64Array;
  covariance(first: Site, second: Site): number;
}

const BATCH = 192;

/**
 * Simple kriging with independent noise of `noiseDb` on each measurement. Without noise, a measurement that the others
 * determine adds nothing and is set aside, provided that `valuesDb` agrees with them.
 */
export function conditionOn<Site>(
  covariance: (first: Site, second: Site) => number,
  measured: readonly Site[],
  valuesDb: ArrayLike<number>,
  noiseDb: number,
): Conditioning<Site> {
  if (valuesDb.length !== measured.length)
    throw new InputError(
      `valuesDb must hold one value for each of the ${measured.length} measurements, but holds ${valuesDb.length}.`,
    );
  const whole = semidefiniteCholesky({
    size: measured.length,
    entry: (i, j) => covariance(measured[i], measured[j]) + (i === j ? noiseDb ** 2 : 0),
  });
  const { rank, order, lower } = whole;
  const kept = [...order.subarray(0, rank)];
  const factor: CholeskyFactor = {
    size: rank,
    rank,
    order: new Int32Array(kept.keys()),
    lower: lower.subarray(0, (rank * (rank + 1)) / 2),
  };
  const sites = kept.map((i) => measured[i]);
  const toMeasured = (site: Site) => Float64Array.from(sites, (other) => covariance(site, other));

  function predictor(values: ArrayLike<number>): (site: Site) => number {
    const weights = solve(
      factor,
      Float64Array.from(kept, (i) => values[i]),
    );
    return (site) => {
      let sum = 0;
      for (let k = 0; k < rank; k++) sum += weights[k] * covariance(site, sites[k]);
      return sum;
    };
  }

  const implied = predictor(valuesDb);
  for (const i of order.subarray(rank)) {
    const gapDb = Math.abs(implied(measured[i]) - valuesDb[i]);
    if (gapDb <= 1e-3 * Math.sqrt(covariance(measured[i], measured[i]))) continue;
    throw new InputError(
      `Measurement ${i + 1} is ${gapDb.toPrecision(3)} dB from what the others imply without noise, as when two on one spot differ. Give a nuggetDb above 0.`,
    );
  }

  function variances(wanted: readonly Site[]): Float64Array {
    const left = Float64Array.from(wanted, (site) => covariance(site, site));
    for (let first = 0; first < wanted.length && rank > 0; first += BATCH) {
      const explained = whiten(factor, wanted.slice(first, first + BATCH).map(toMeasured));
      explained.forEach((row, k) => (left[first + k] = Math.max(0, left[first + k] - dot(row, row))));
    }
    return left;
  }
  return {
    predictor,
    variances,
    covariance: (first, second) =>
      covariance(first, second) - dot(whiten(factor, toMeasured(first)), whiten(factor, toMeasured(second))),
  };
}
