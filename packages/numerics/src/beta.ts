import { stirlingRemainder } from "./gamma.js";
import { findCrossing } from "./roots.js";

/** x^a (1 − x)^b / B(a, b), expanded about the mean so that it survives a and b in the billions. */
function betaKernel(x: number, a: number, b: number): number {
  const total = a + b;
  const excess = x * total - a;
  const logRatio = (relative: number, ratio: number) =>
    relative > -0.5 ? Math.log1p(relative) : Math.log(ratio);
  const exponent =
    a * logRatio(excess / a, (x * total) / a) + b * logRatio(-excess / b, ((1 - x) * total) / b);
  const remainder = stirlingRemainder(total) - stirlingRemainder(a) - stirlingRemainder(b);
  return Math.sqrt((a * b) / (2 * Math.PI * total)) * Math.exp(exponent + remainder);
}

/** The continued fraction of Abramowitz and Stegun 26.5.8, summed forwards. */
function betaFraction(x: number, a: number, b: number): number {
  let value = 1;
  let numeratorRatio = 1;
  let denominatorRatio = 0;
  for (let k = 1; k < 1e6; k++) {
    const m = k >> 1;
    const term = (x * (k & 1 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + k - 1) * (a + k));
    denominatorRatio = 1 / (1 + term * denominatorRatio || 1e-300);
    numeratorRatio = 1 + term / numeratorRatio || 1e-300;
    value *= numeratorRatio * denominatorRatio;
    if (Math.abs(numeratorRatio * denominatorRatio - 1) < 1e-15) break;
  }
  return 1 / value;
}

/** The cdf of the beta distribution: the regularised incomplete beta function. */
export function betaCdf(x: number, a: number, b: number): number {
  if (x <= 0 || x >= 1) return x <= 0 ? 0 : 1;
  const kernel = betaKernel(x, a, b);
  if (x < (a + 1) / (a + b + 2)) return (kernel * betaFraction(x, a, b)) / a;
  return 1 - (kernel * betaFraction(1 - x, b, a)) / b;
}

/** The inverse of {@link betaCdf}. */
export function betaQuantile(p: number, a: number, b: number): number {
  return findCrossing((x) => betaCdf(x, a, b) - p, 0, 1);
}

/** The quantile of Student's t distribution. */
export function studentQuantile(p: number, degreesOfFreedom: number): number {
  if (p < 0.5) return -studentQuantile(1 - p, degreesOfFreedom);
  const x = betaQuantile(2 * (1 - p), degreesOfFreedom / 2, 0.5);
  return Math.sqrt((degreesOfFreedom * (1 - x)) / x);
}
