import type { Minimum } from "./simplex.js";

/** When a search by {@link newtonMinimize} stops, and where it may go. */
export interface NewtonOptions {
  /** The gain at which it has converged. Default 1e-8. */
  readonly tolerance?: number;
  /** Of the finite differences. Default 1e-3. */
  readonly step?: number;
  /** The least and the most of each coordinate. The function must be defined a `step` beyond. */
  readonly bounds?: readonly (readonly [number, number])[];
}

const MAX_ITERATIONS = 60;
const MAX_MOVE = 1.5;

/** Solves (H + damping I) x = b by elimination; undefined unless that is positive definite. */
function dampedSolve(
  hessian: readonly number[][],
  damping: number,
  target: readonly number[],
): number[] | undefined {
  const rows = hessian.map((row, i) => [
    ...row.map((entry, j) => entry + (i === j ? damping : 0)),
    target[i],
  ]);
  for (const [k, pivot] of rows.entries()) {
    if (!(pivot[k] > 0)) return undefined;
    for (const row of rows) {
      const share = row === pivot ? 0 : row[k] / pivot[k];
      pivot.forEach((entry, j) => (row[j] -= share * entry));
    }
  }
  return rows.map((row, i) => row[rows.length] / row[i]);
}

/**
 * A local minimum of a smooth function of a few coordinates, each of a scale near 1, by Newton's method on finite
 * differences. It needs about a third of the simplex's evaluations.
 * @returns also the diagonal of the inverse Hessian, which for a negative log-likelihood holds the variances. It is `Infinity` where there is none.
 */
export function newtonMinimize(
  f: (point: readonly number[]) => number,
  start: readonly number[],
  { tolerance = 1e-8, step = 1e-3, bounds }: NewtonOptions = {},
): Minimum & { readonly variances: number[] } {
  const clamped = (values: readonly number[]) =>
    values.map((x, i) => (bounds ? Math.max(bounds[i][0], Math.min(bounds[i][1], x)) : x));
  let point = clamped(start);
  let value = f(point);
  for (let iteration = 0; ; iteration++) {
    const moved = (by: number, ...axes: number[]) => f(point.map((x, i) => (axes.includes(i) ? x + by : x)));
    const [ups, downs] = [step, -step].map((by) => point.map((_, i) => moved(by, i)));
    const slopes = ups.map((up, i) => (up - downs[i]) / (2 * step));
    const free = [...point.keys()].filter((i) => !bounds || point[i] !== bounds[i][slopes[i] > 0 ? 0 : 1]);
    const lower = free.map((i, a) =>
      free
        .slice(0, a + 1)
        .map(
          (j) =>
            (i === j
              ? ups[i] + downs[i] - 2 * value
              : (moved(step, i, j) + moved(-step, i, j) - ups[i] - ups[j] - downs[i] - downs[j]) / 2 +
                value) /
            step ** 2,
        ),
    );
    const hessian = free.map((_, a) => free.map((_, b) => lower[Math.max(a, b)][Math.min(a, b)]));
    const size = Math.max(1e-12, ...hessian.flat().map(Math.abs), ...free.map((i) => Math.abs(slopes[i])));
    let gain = 0;
    for (
      let damping = 0, tries = 0;
      damping < 1e4 * size && tries < 8;
      damping = Math.max(4 * damping, 1e-6 * size)
    ) {
      const move = dampedSolve(
        hessian,
        damping,
        free.map((i) => -slopes[i]),
      );
      if (!move || Math.max(...move.map(Math.abs)) > MAX_MOVE) continue;
      const next = clamped(point.map((x, i) => x + (move[free.indexOf(i)] ?? 0)));
      const found = f(next);
      if (found < value) {
        [gain, point, value] = [value - found, next, found];
        break;
      }
      if (-move.reduce((sum, by, a) => sum + by * slopes[free[a]], 0) < tolerance) break;
      [damping, tries] = [Math.max(damping, size * 0.004 * 2 ** tries), tries + 1];
    }
    if (gain > tolerance && iteration < MAX_ITERATIONS) continue;
    const variances = point.map(
      (_, i) =>
        dampedSolve(
          hessian,
          0,
          free.map((j) => Number(j === i)),
        )?.[free.indexOf(i)] ?? Infinity,
    );
    return { point, value, converged: gain <= tolerance, variances };
  }
}
