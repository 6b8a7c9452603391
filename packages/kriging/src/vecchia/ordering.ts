const LEVELS = 26;

/**
 * From coarse to fine: each level gives every cell of half the last size its most central point, unless it has one.
 * Early points then carry the long distances, and the variance of each point comes out several times closer.
 */
export function coarseToFine(xs: ArrayLike<number>, ys: ArrayLike<number>): Int32Array {
  let left = Array.from({ length: xs.length }, (_, i) => i);
  const extremes = (values: ArrayLike<number>) =>
    [Math.min, Math.max].map((pick) => left.reduce((best, i) => pick(best, values[i]), values[0]));
  const [[minX, maxX], [minY, maxY]] = [extremes(xs), extremes(ys)];
  const spanM = 1.000001 * Math.max(maxX - minX, maxY - minY) || 1;
  const order: number[] = [];
  for (let level = 0; level <= LEVELS && left.length > 0; level++) {
    const scale = 2 ** level / spanM;
    const cellOf = (i: number) =>
      Math.floor((xs[i] - minX) * scale) * 2 ** level + Math.floor((ys[i] - minY) * scale);
    const offCenter = (i: number) =>
      ((((xs[i] - minX) * scale) % 1) - 0.5) ** 2 + ((((ys[i] - minY) * scale) % 1) - 0.5) ** 2;
    const chosen = new Map<number, number>();
    for (const i of left) {
      const rival = chosen.get(cellOf(i));
      if (rival === undefined || offCenter(i) < offCenter(rival)) chosen.set(cellOf(i), i);
    }
    for (const i of order) chosen.delete(cellOf(i));
    const taken = new Set(chosen.values());
    for (const i of taken) order.push(i);
    left = left.filter((i) => !taken.has(i));
  }
  return Int32Array.from(order.concat(left));
}
