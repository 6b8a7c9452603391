/** The mean of at least one value. */
export function sampleMean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}

/** The unbiased variance of at least two values. */
export function sampleVariance(values: readonly number[]): number {
  const mean = sampleMean(values);
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
}

/** The value that a share `p` of at least one value stays below, interpolated between neighbours. */
export function sampleQuantile(values: ArrayLike<number>, p: number): number {
  const sorted = Float64Array.from(values).sort();
  const place = p * (sorted.length - 1);
  const below = Math.floor(place);
  return place === below
    ? sorted[below]
    : sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
}

/** The median, and a spread that outliers cannot move: the median deviation from it, scaled to a normal's. */
export function robustSpread(values: ArrayLike<number>): { center: number; spread: number } {
  const center = sampleQuantile(values, 0.5);
  return {
    center,
    spread:
      1.4826 *
      sampleQuantile(
        Array.from(values, (value) => Math.abs(value - center)),
        0.5,
      ),
  };
}

/** The values under each key, in the order in which the keys first appear. */
export function groupedBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
