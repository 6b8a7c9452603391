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

/** ψ(x), the derivative of ln Γ, for x > 0. */
export function digamma(x: number): number {
  if (x < 14) return digamma(x + 1) - 1 / x;
  const series = STIRLING.reduceRight((sum, term, k) => sum / (x * x) + (2 * k + 1) * term, 0);
  return Math.log(x) - 0.5 / x - series / (x * x);
}

/** ψ′(x) for x > 0: the variance of the logarithm of a gamma variable of shape x. */
export function trigamma(x: number): number {
  if (x < 14) return trigamma(x + 1) + 1 / (x * x);
  const series = STIRLING.reduceRight((sum, term, k) => sum / (x * x) + (2 * k + 1) * (2 * k + 2) * term, 0);
  return 1 / x + 0.5 / (x * x) + series / x ** 3;
}
