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

/** Hankel's expansion (Abramowitz and Stegun 9.2.5). From x = 25 its terms pass 1e-17 before they start to grow. */
function besselJFar(order: 0 | 1, x: number): number {
  let [even, odd] = [0, 0];
  for (let term = 1, k = 1; Math.abs(term) > 1e-17; k++) {
    if (k & 1) even += term;
    else odd += term;
    term *= ((k & 1 ? 1 : -1) * (4 * order - (2 * k - 1) ** 2)) / (8 * k * x);
  }
  const phase = x - (order / 2 + 0.25) * Math.PI;
  return Math.sqrt(2 / (Math.PI * x)) * (even * Math.cos(phase) - odd * Math.sin(phase));
}

/** J₀(x) or J₁(x), the Bessel functions of the first kind, for x ≥ 0. */
export function besselJ(order: 0 | 1, x: number): number {
  if (x >= 25) return besselJFar(order, x);
  if (x < 1e-4) return order === 0 ? 1 - (x * x) / 4 : (x / 2) * (1 - (x * x) / 8);
  // Miller's downward recurrence, scaled by J₀ + 2 J₂ + 2 J₄ + … = 1.
  let [above, value, sum] = [0, 1, 0];
  for (let k = 2 * Math.ceil(0.8 * x + 10); k > 0; k--) {
    if (k % 2 === 0) sum += 2 * value;
    const below = (2 * k * value) / x - above;
    above = value;
    value = below;
  }
  return (order === 0 ? value : above) / (sum + value);
}

/**
 * ln K_ν(x), the modified Bessel function of the second kind, for x > 0. It sums ½ ∫ exp(νt − x cosh t) dt outward
 * from its peak; on so smooth an integrand the trapezoid rule is exact to rounding.
 */
export function logBesselK(nu: number, x: number): number {
  const curvature = Math.hypot(nu, x);
  const step = Math.min(0.2, 0.45 / Math.sqrt(curvature));
  // At the peak, x eᵗ / 2 and x e⁻ᵗ / 2.
  const rising = (curvature + nu) / 2;
  const falling = (x * x) / (4 * rising);
  let sum = 1;
  for (const signedStep of [step, -step]) {
    const ratio = Math.exp(signedStep);
    for (let k = 1, growth = ratio, term = 1; term > 1e-17; k++, growth *= ratio) {
      term = Math.exp(nu * k * signedStep - rising * (growth - 1) - falling * (1 / growth - 1));
      sum += term || 0;
    }
  }
  return nu * Math.log((2 * rising) / x) - curvature + Math.log((sum * step) / 2);
}
