import { requireKeys } from "@shadowfield/core/parts";

/** When a search by {@link minimize} stops. */
export interface MinimizeOptions {
  /** The size of the first steps, for all coordinates or for each. Default 1. */
  readonly step?: number | readonly number[];
  /** The spread of the simplex, as a share of `step`, at which it has converged. Default 1e-7. */
  readonly tolerance?: number;
  /** Default 500 for each coordinate. */
  readonly maxEvaluations?: number;
}

/** A local minimum. */
export interface Minimum {
  /** Where it is. */
  readonly point: number[];
  /** The function's value there. */
  readonly value: number;
  /** False if the search stopped before it met its tolerance. */
  readonly converged: boolean;
}

/**
 * A local minimum by the simplex of Nelder and Mead (1965). It needs no derivatives, and takes `Infinity` or NaN for
 * a point that is not allowed.
 */
export function minimize(
  f: (point: readonly number[]) => number,
  start: readonly number[],
  options: MinimizeOptions = {},
): Minimum {
  const {
    step = 1,
    tolerance = 1e-7,
    maxEvaluations = 500 * start.length,
  } = requireKeys("", options, ["step", "tolerance", "maxEvaluations"]);
  const steps = start.map((_, i) => (typeof step === "number" ? step : step[i]));
  let evaluations = 0;
  function vertex(point: number[]) {
    evaluations++;
    const value = f(point);
    return { point, value: Number.isNaN(value) ? Infinity : value };
  }
  const toward = (from: number[], to: number[], share: number) =>
    vertex(from.map((x, i) => x + share * (to[i] - x)));
  let simplex = [-1, ...start.keys()].map((k) => vertex(start.map((x, i) => (i === k ? x + steps[i] : x))));
  for (;;) {
    simplex.sort((a, b) => a.value - b.value || 0);
    const [best] = simplex;
    const converged = simplex.every(({ point }) =>
      point.every((x, i) => Math.abs(x - best.point[i]) <= tolerance * Math.abs(steps[i])),
    );
    if (converged || evaluations >= maxEvaluations) return { ...best, converged };
    const others = simplex.slice(0, -1);
    const worst = simplex[start.length];
    const center = start.map((_, i) => others.reduce((sum, { point }) => sum + point[i], 0) / others.length);
    let next = toward(center, worst.point, -1);
    if (next.value < best.value) {
      const farther = toward(center, worst.point, -2);
      if (farther.value < next.value) next = farther;
    } else if (next.value >= others[others.length - 1].value) {
      const bar = Math.min(next.value, worst.value);
      next = toward(center, worst.point, next.value < worst.value ? -0.5 : 0.5);
      if (!(next.value < bar)) {
        simplex = [best, ...simplex.slice(1).map(({ point }) => toward(best.point, point, 0.5))];
        continue;
      }
    }
    simplex = [...others, next];
  }
}
