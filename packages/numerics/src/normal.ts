const density = (z: number) => Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);

/** The tail beyond z ≥ 2 over the density there: Laplace's continued fraction (Abramowitz and Stegun 26.2.14). */
function millsRatio(z: number): number {
  let fraction = z;
  for (let k = Math.ceil(12 + 400 / (z * z)); k > 0; k--) fraction = k / fraction + z;
  return 1 / fraction;
}

/** Φ(z), the standard normal cdf, to a relative error below 1e-13 down to z = −37. */
export function normalCdf(z: number): number {
  if (z > 0) return 1 - normalCdf(-z);
  if (z > -2) {
    // Abramowitz and Stegun 26.2.11: every term has one sign.
    let sum = 0;
    for (let term = z, k = 3; Math.abs(term) > 1e-17 * Math.abs(sum); k += 2) {
      sum += term;
      term *= (z * z) / k;
    }
    return 0.5 + density(z) * sum;
  }
  return density(z) * millsRatio(-z);
}

/** exp(x²) erfc(x), which stays near 1/x where its two factors overflow and underflow. */
export function erfcx(x: number): number {
  const z = Math.SQRT2 * x;
  return z < 2 ? 2 * normalCdf(-z) * Math.exp(x * x) : Math.sqrt(2 / Math.PI) * millsRatio(z);
}

/** Φ⁻¹(p). It is `-Infinity` at 0 and `Infinity` at 1. */
export function normalQuantile(p: number): number {
  if (p > 0.5) return -normalQuantile(1 - p);
  if (p === 0.5) return 0;
  if (p <= 0) return -Infinity;
  // Newton's method on ln Φ, which is concave: from the left it cannot overshoot.
  let z = -Math.sqrt(-2 * Math.log(2 * p));
  for (let i = 0; i < 50; i++) {
    const cdf = normalCdf(z);
    const step = (Math.log(p / cdf) * cdf) / density(z);
    if (!(Math.abs(step) > 1e-15 * (1 - z))) break;
    z += step;
  }
  return z;
}
