/** Bernoulli terms B(2k) / (2k (2k − 1)) of Stirling's series. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];

/** ln Γ(x) less Stirling's formula, (x − ½) ln x − x + ½ ln 2π. It is small, so nothing cancels. */
export function stirlingRemainder(x: number): number {
  if (x < 12) return stirlingRemainder(x + 1) + (x + 0.5) * Math.log1p(1 / x) - 1;
  return STIRLING.reduceRight((sum, term) => sum / (x * x) + term, 0) / x;
}

/** ln Γ(x) for x > 0. */
export function logGamma(x: number): number {
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + stirlingRemainder(x);
}
