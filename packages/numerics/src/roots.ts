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
