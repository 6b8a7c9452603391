import { logGamma } from "./gamma.js";
import { normalCdf } from "./normal.js";

/** The probability below x, over x^shape e⁻ˣ / Γ(shape): Abramowitz and Stegun 6.5.29. */
function lowerSeries(shape: number, x: number): number {
  let sum = 0;
  for (let term = 1 / shape, k = 1; term > 1e-17 * sum; k++) {
    sum += term;
    term *= x / (shape + k);
  }
  return sum;
}

/** The probability above x, over the same: the continued fraction 6.5.31, summed forwards. For x > shape + 1. */
function upperFraction(shape: number, x: number): number {
  let value = x + 1 - shape;
  for (
    let k = 1, numeratorRatio = value, denominatorRatio = 0, change = 0;
    Math.abs(change - 1) > 1e-15;
    k++
  ) {
    const [a, b] = [k * (shape - k), x + 2 * k + 1 - shape];
    denominatorRatio = 1 / (b + a * denominatorRatio);
    numeratorRatio = b + a / numeratorRatio;
    change = numeratorRatio * denominatorRatio;
    value *= change;
  }
  return 1 / value;
}

/**
 * The logarithm of the gamma quantile at the probability Φ(z), for unit scale and |z| < 37. Taking z and returning a
 * logarithm keeps both tails exact.
 */
export function logGammaAtNormal(shape: number, z: number): number {
  const isUpper = z > 0;
  const logTail = Math.log(normalCdf(-Math.abs(z)));
  const logNorm = logGamma(shape);
  // Wilson and Hilferty's cube, or the power law of the far lower tail.
  const root = 1 - 1 / (9 * shape) + z / (3 * Math.sqrt(shape));
  let logX = root > 0.3 ? Math.log(shape * root ** 3) : (Math.log(normalCdf(z) * shape) + logNorm) / shape;
  // Newton's method on the logarithm of the tail, which is concave in ln x.
  for (let i = 0; i < 100; i++) {
    const x = Math.exp(logX);
    const logDensity = shape * logX - x - logNorm;
    const isAbove = x > shape + 1;
    const near = isAbove ? upperFraction(shape, x) : lowerSeries(shape, x);
    const ratio = isAbove === isUpper ? near : Math.exp(-logDensity) - near;
    const step = (isUpper ? 1 : -1) * (logDensity + Math.log(ratio) - logTail) * ratio;
    logX += Math.min(step, Math.max(1, -logX));
    if (!(Math.abs(step) > 1e-8 / Math.sqrt(shape))) break;
  }
  return logX;
}
