import { NEPERS_PER_DB } from "@shadowfield/core";
import { normalCdf } from "@shadowfield/numerics";
import type { ComputedSum, Terms } from "../api.js";
import { distributionOf, type Law, scoreAt, withSearch } from "../law.js";
import { roughWhereabouts } from "../fits/moments.js";
import { distinctTerms, notApplicable, readIndependent } from "../terms.js";

const METHOD = "transform-inversion";
/** Abate and Whitt's (1995) damping, and the terms that Euler's summation averages. */
const [DAMPING, AVERAGED] = [23, 12];
/** Rotating the contour magnifies rounding by exp(π²/8σ²). */
const LEAST_SIGMA_DB = 3;
const MAX_DISTINCT = 200;
/** The cdf is good to about 1e-9, so its quantiles to this probability. */
const LEAST_TAIL = 1e-6;

/** ln E[exp(−s e^Y)] for s = size × e^(iθ), as its real and imaginary parts. Along arg s the integrand barely oscillates. */
function logTransform(mean: number, sigma: number, size: number, angle: number): [number, number] {
  const step = Math.min(0.4, 0.25 / sigma);
  let [real, imaginary] = [0, 0];
  for (let x = -10; x <= 10; x += step) {
    const weight = Math.exp(-size * Math.exp(mean + sigma * x) - (x * x - (angle / sigma) ** 2) / 2);
    real += weight * Math.cos((x * angle) / sigma);
    imaginary += weight * Math.sin((x * angle) / sigma);
  }
  return [
    Math.log((Math.hypot(real, imaginary) * step) / Math.sqrt(2 * Math.PI)),
    Math.atan2(imaginary, real),
  ];
}

/**
 * Inverts the product of the terms' Laplace transforms (Szyszkowicz 2007, section 2.3.2). It is an independent check
 * on `exactSum` in the body, and is of no use beyond probabilities of 1e-6. For independent terms of at least 3 dB.
 */
export function transformInversion(terms: Terms): ComputedSum {
  const summands = readIndependent(terms, METHOD);
  const groups = distinctTerms(summands);
  if (groups[0].sigma < LEAST_SIGMA_DB * NEPERS_PER_DB)
    throw notApplicable(METHOD, `rounding swamps it for a spread below ${LEAST_SIGMA_DB} dB`);
  if (groups.length > MAX_DISTINCT || summands.size > 1e4)
    throw notApplicable(METHOD, `it takes at most 10000 terms, and ${MAX_DISTINCT} distinct ones`);
  // A narrow law has a steep cdf, which takes more terms.
  const needed =
    30 + Math.ceil(3 * Math.sqrt(groups.reduce((sum, { sigma, count }) => sum + count / sigma ** 2, 0)));

  /** The cdf, or for `ofDensity` the density of z. */
  function inverted(z: number, ofDensity: boolean, count: number): number {
    let [partial, average, share] = [0, 0, 2 ** -AVERAGED];
    for (let k = 0; k <= count + AVERAGED; k++) {
      const [size, angle] = [Math.hypot(DAMPING / 2, Math.PI * k), Math.atan2(Math.PI * k, DAMPING / 2)];
      let [logSize, phase] = ofDensity ? [0, 0] : [-Math.log(size), -angle];
      for (const { mean, sigma, count } of groups) {
        const [real, imaginary] = logTransform(mean - z, sigma, size, angle);
        [logSize, phase] = [logSize + count * real, phase + count * imaginary];
      }
      partial += (k === 0 ? 0.5 : (-1) ** k) * Math.exp(DAMPING / 2 + logSize) * Math.cos(phase);
      if (k < count) continue;
      average += share * partial;
      share *= (count + AVERAGED - k) / (k - count + 1);
    }
    return Math.max(0, average);
  }
  const lawWith = (count: number): Law => {
    const cdf = (z: number) => Math.min(1, inverted(z, false, count));
    const law = withSearch(
      { cdf, ccdf: (z) => 1 - cdf(z), pdf: (z) => inverted(z, true, count) },
      roughWhereabouts(summands),
      1e-7,
    );
    return {
      ...law,
      atScore: (score) => (normalCdf(-Math.abs(score)) < 0.99 * LEAST_TAIL ? NaN : law.atScore(score)),
    };
  };
  const law = lawWith(needed);
  const distribution = distributionOf(METHOD, summands, law);
  function errorDb(p: number): number {
    const levelDb = distribution.quantile(p);
    const z = law.atScore(scoreAt(p));
    // The damping leaves an alias of exp(−23) in the cdf.
    return (Math.abs(inverted(z, false, needed + 15) - p) + Math.exp(-DAMPING)) / distribution.pdf(levelDb);
  }
  return Object.freeze({ ...distribution, errorDb });
}
