/**
 * Where a rising function crosses zero in [low, high], by bisection to the last bit. Returns the nearer
 * end if it does not cross. Bisection is slow, but needs no smoothness and cannot fail.
 */
export function findCrossing(rising: (x: number) => number, low: number, high: number): number {
  for (let i = 0; i < 200; i++) {
    const middle = 0.5 * (low + high);
    if (middle === low || middle === high) break;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
  return high;
}

/**
 * Where a smooth rising function crosses zero, searching outward from `start` in steps that double. It closes in by
 * false position with the Illinois rule, in about ten evaluations. Returns ±`Infinity` if there is no crossing.
 * @param tolerance - As a share of `step`.
 */
export function findRoot(
  rising: (x: number) => number,
  start: number,
  step: number,
  tolerance = 1e-12,
): number {
  let [a, atA] = [start, rising(start)];
  const direction = atA < 0 ? 1 : -1;
  let [b, atB] = [a, atA];
  for (let k = 0; atB * direction < 0; k++) {
    if (k === 60) return direction * Infinity;
    [a, atA] = [b, atB];
    b += direction * step * 2 ** k;
    atB = rising(b);
  }
  for (let i = 0; i < 300 && atB !== 0 && Math.abs(b - a) > tolerance * step; i++) {
    const share = atB / (atB - atA);
    const next = b + (share > 0 && share < 1 && i % 8 < 7 ? share : 0.5) * (a - b);
    if (next === b && Math.abs(atB) < Math.abs(atA) * 1e-9) break;
    const atNext = rising(next);
    if (atNext < 0 === atB < 0) atA /= 2;
    else [a, atA] = [b, atB];
    [b, atB] = [next, atNext];
  }
  return b;
}

/** The last index whose value is at most `x` in an ascending list, or −1 if there is none. */
export function lastAtMost(ascending: ArrayLike<number>, x: number): number {
  let low = -1;
  let high = ascending.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}
