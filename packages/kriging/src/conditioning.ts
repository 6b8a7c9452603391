import { InputError } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";
import { dot } from "@shadowfield/numerics/parts";
import { KrigingSystem } from "./exact.js";

/** What measurements of any Gaussian process, at sites of any kind, say about the rest of it. */
export interface Conditioning<Site> {
  /** The function that gives the best linear prediction from these values at the measured sites. */
  predictor(values: ArrayLike<number>): (site: Site) => number;
  /** The variance that is left at each site. */
  variances(sites: readonly Site[]): Float64Array;
  covariance(first: Site, second: Site): number;
}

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
    throw fieldError(
      "valuesDb",
      `must hold one value for each of the ${measured.length} measurements, but holds ${valuesDb.length}.`,
    );
  const system = new KrigingSystem(
    measured.length,
    (i, j) => covariance(measured[i], measured[j]) + (i === j ? noiseDb ** 2 : 0),
  );
  const toMeasured = (site: Site, i: number) => covariance(site, measured[i]);

  function predictor(values: ArrayLike<number>): (site: Site) => number {
    const weights = system.dualWeights(values);
    return (site) => {
      let sum = 0;
      for (const i of system.kept) sum += weights[i] * covariance(site, measured[i]);
      return sum;
    };
  }

  const implied = predictor(valuesDb);
  for (const i of system.redundant) {
    const gapDb = Math.abs(implied(measured[i]) - valuesDb[i]);
    if (gapDb <= 1e-3 * Math.sqrt(covariance(measured[i], measured[i]))) continue;
    throw new InputError(
      `Measurement ${i + 1} is ${gapDb.toPrecision(3)} dB from what the others imply without noise, as when two on one spot differ. Give a nuggetDb above 0.`,
    );
  }

  return {
    predictor,
    variances: (sites) =>
      Float64Array.from(
        system.explain(sites, toMeasured, (weights, site) =>
          Math.max(0, covariance(site, site) - dot(weights, weights)),
        ),
      ),
    covariance(first, second) {
      const [one, other] = system.explain([first, second], toMeasured, (weights) => weights);
      return covariance(first, second) - dot(one, other);
    },
  };
}
