import { lastAtMost } from "@shadowfield/numerics/parts";

/**
 * A smooth curve through two or more points that rise strictly in both coordinates. It rises between them too (Fritsch
 * and Butland 1984), and goes on straight beyond the ends.
 */
export function monotoneCurve(
  xs: ArrayLike<number>,
  ys: ArrayLike<number>,
): (x: number) => [value: number, slope: number] {
  const last = xs.length - 1;
  const width = (i: number) => xs[i + 1] - xs[i];
  const chord = (i: number) => (ys[i + 1] - ys[i]) / width(i);
  const slopes = new Float64Array(last + 1).map((_, i) => {
    if (i === 0 || i === last) return chord(Math.min(i, last - 1));
    const [before, after] = [2 * width(i) + width(i - 1), width(i) + 2 * width(i - 1)];
    return (before + after) / (before / chord(i - 1) + after / chord(i));
  });
  return (x) => {
    const i = lastAtMost(xs, x);
    const end = Math.max(0, i);
    if (i < 0 || i === last) return [ys[end] + slopes[end] * (x - xs[end]), slopes[end]];
    const t = (x - xs[i]) / width(i);
    const [square, cube] = [
      3 * chord(i) - 2 * slopes[i] - slopes[i + 1],
      slopes[i] + slopes[i + 1] - 2 * chord(i),
    ];
    return [
      ys[i] + (x - xs[i]) * (slopes[i] + t * (square + t * cube)),
      slopes[i] + t * (2 * square + 3 * t * cube),
    ];
  };
}
