/** The mean of at least one value. */
export function sampleMean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}

/** The unbiased variance of at least two values. */
export function sampleVariance(values: readonly number[]): number {
  const mean = sampleMean(values);
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
}
