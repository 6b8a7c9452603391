/** ln I₀(x), the modified Bessel function, for x ≥ 0. The logarithm keeps large x from overflowing. */
export function logBesselI0(x: number): number {
  let sum = 0;
  if (x < 25) {
    for (let term = 1, k = 1; term > 1e-17 * sum; k++) {
      sum += term;
      term *= (x * x) / (4 * k * k);
    }
    return Math.log(sum);
  }
  // Abramowitz and Stegun 9.7.1. Its terms pass 1e-17 before they start to grow.
  for (let term = 1, k = 1; term > 1e-17; k++) {
    sum += term;
    term *= (2 * k - 1) ** 2 / (8 * k * x);
  }
  return x - 0.5 * Math.log(2 * Math.PI * x) + Math.log(sum);
}
