/** φ(z), the standard normal density. */
export const normalDensity = (z: number) => Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);

/** The tail beyond z ≥ 0 over the density there, by a series and a continued fraction (Abramowitz and Stegun 26.2.11 and 14). */
function slowMillsRatio(z: number): number {
  if (z < 2) {
    let sum = 0;
    for (let term = z, k = 3; term > 1e-17 * sum; k += 2) {
      sum += term;
      term *= (z * z) / k;
    }
    return 0.5 / normalDensity(z) - sum;
  }
  let fraction = z;
  for (let k = Math.ceil(12 + 400 / (z * z)); k > 0; k--) fraction = k / fraction + z;
  return 1 / fraction;
}

const [NODES_PER_UNIT, TAYLOR_TERMS, TABLE_END] = [8, 11, 12];
let taylorTable: Float64Array | undefined;

/** The ratio obeys M′ = zM − 1, which gives its Taylor series about each node. */
function taylorSeries(): Float64Array {
  const table = new Float64Array((TABLE_END * NODES_PER_UNIT + 1) * TAYLOR_TERMS);
  for (let start = 0, z = 0; start < table.length; start += TAYLOR_TERMS, z += 1 / NODES_PER_UNIT) {
    table[start] = slowMillsRatio(z);
    for (let k = 1; k < TAYLOR_TERMS; k++)
      table[start + k] = (z * table[start + k - 1] + (k === 1 ? -1 : table[start + k - 2])) / k;
  }
  return table;
}

function millsRatio(z: number): number {
  if (!(z < TABLE_END)) return slowMillsRatio(z);
  const table = (taylorTable ??= taylorSeries());
  const node = Math.round(z * NODES_PER_UNIT);
  const offset = z - node / NODES_PER_UNIT;
  let sum = 0;
  for (let k = (node + 1) * TAYLOR_TERMS - 1; k >= node * TAYLOR_TERMS; k--) sum = sum * offset + table[k];
  return sum;
}

/**
 * Φ(z), the standard normal cdf, to a relative error below 1e-13 down to z = −37.
 * @example
 * normalCdf(-12); // 1.776e-33
 */
export function normalCdf(z: number): number {
  return z > 0 ? 1 - normalCdf(-z) : z === 0 ? 0.5 : normalDensity(z) * millsRatio(-z);
}

/** ln Φ(z), with its relative accuracy in both tails. */
export function logNormalCdf(z: number): number {
  return z > 0 ? Math.log1p(-normalCdf(-z)) : Math.log(millsRatio(-z) / Math.sqrt(2 * Math.PI)) - 0.5 * z * z;
}

/** exp(x²) erfc(x), which stays near 1/x where its two factors overflow and underflow. */
export function erfcx(x: number): number {
  const z = Math.SQRT2 * x;
  return z < 0 ? 2 * normalCdf(-z) * Math.exp(x * x) : Math.sqrt(2 / Math.PI) * millsRatio(z);
}

/**
 * Φ⁻¹(p). It is `-Infinity` at 0 and `Infinity` at 1.
 * @example
 * normalQuantile(0.975); // 1.95996
 */
export function normalQuantile(p: number): number {
  if (p > 0.5) return -normalQuantile(1 - p);
  if (p === 0.5) return 0;
  if (p <= 0) return -Infinity;
  // Newton's method on ln Φ, which is concave: from the left it cannot overshoot.
  let z = -Math.sqrt(-2 * Math.log(2 * p));
  for (let i = 0; i < 50; i++) {
    const cdf = normalCdf(z);
    const step = (Math.log(p / cdf) * cdf) / normalDensity(z);
    if (!(Math.abs(step) > 1e-15 * (1 - z))) break;
    z += step;
  }
  return z;
}
