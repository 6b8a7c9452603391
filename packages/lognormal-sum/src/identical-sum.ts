import { linearToDb } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { lastAtMost } from "@shadowfield/numerics/parts";
import { type MassLaw, NEGLIGIBLE_MASS, regridded, summedByDoubling } from "./mass-law.js";
import { type MixedTerm, termLaw } from "./term-law.js";

/** A sum of independent terms that share one law. */
export interface IdenticalSumOptions {
  readonly term: MixedTerm;
  /** The number of terms, or its mean if `poisson` is set. */
  readonly count: number;
  /** Makes the number of terms a Poisson count. */
  readonly poisson?: boolean;
}

/** The distribution of a sum of such terms, in dB. It may be zero with some probability. */
export interface IdenticalSum {
  /** P(sum ≤ level). */
  cdf(levelDb: number): number;
  /** P(sum > level), accurate also where it is tiny. */
  ccdf(levelDb: number): number;
  /** The level with this cdf; `-Infinity` while the sum is zero with at least that probability. */
  quantile(p: number): number;
  /** An estimate of the numerical error of that quantile, from a second run at half the resolution. */
  errorDb(p: number): number;
  /** The most probability that was cut from either tail. Nothing is known of levels rarer than this. */
  readonly cutProbability: number;
}

const GRID_SIZE = 2000;

/** A Poisson count is a binomial one with this many chances per expected term, to one part in as many. */
const CHANCES_PER_TERM = 2 ** 15;

/** How often a term's tails are cut, counting those of the partial sums that it is in. */
const CUTS_PER_TERM = 8;

/** Two runs can agree by chance at one level, so they are also compared this many grid steps away. */
const COMPARED_STEPS = [-12, -8, -5, -2, 0, 2, 5, 8, 12];

/** Reads a law as if each mass were spread up to the midpoints with its neighbours. */
function reader({ values, masses }: MassLaw) {
  const last = values.length - 1;
  const [edgesDb, below, above, negatedAbove] = [0, 1, 2, 3].map(() => new Float64Array(last + 1));
  for (let i = 0, sum = 0, rest = 0; i <= last; i++) {
    edgesDb[i] = linearToDb(Math.sqrt(values[Math.max(1, i)]) * Math.sqrt(values[Math.min(last, i + 1)]));
    below[i] = sum += masses[i];
    above[last - i] = rest;
    negatedAbove[last - i] = -rest;
    rest += masses[last - i];
  }
  function interpolate(xs: Float64Array, ys: Float64Array, x: number): number {
    const i = lastAtMost(xs, x);
    if (i < 0 || i === last) return ys[Math.max(0, i)];
    return ys[i] + ((ys[i + 1] - ys[i]) * (x - xs[i])) / (xs[i + 1] - xs[i]);
  }
  /** The level with this probability above it if `isUpper`, and otherwise below it. */
  const levelAt = (tail: number, isUpper: boolean) =>
    isUpper ? interpolate(negatedAbove, edgesDb, -tail) : interpolate(below, edgesDb, tail);
  function quantile(p: number): number {
    if (requireNumber("p", p, { above: 0, below: 1 }) <= masses[0]) return -Infinity;
    return p < 0.5 ? levelAt(p, false) : levelAt(1 - p, true);
  }
  function stepDb(levelDb: number): number {
    const i = Math.max(0, Math.min(last - 1, lastAtMost(edgesDb, levelDb)));
    return edgesDb[i + 1] - edgesDb[i];
  }
  return {
    cdf: (levelDb: number) => Math.min(1, interpolate(edgesDb, below, levelDb)),
    ccdf: (levelDb: number) => Math.min(1, interpolate(edgesDb, above, levelDb)),
    levelAt,
    quantile,
    stepDb,
  };
}

/**
 * The distribution of a sum of independent, identical terms, by convolving the law of one term with itself and
 * doubling. The cost grows with the logarithm of the count, and both tails keep their relative accuracy, which
 * the normal approximation of a large sum loses. It is good to about 0.01 dB; for plain lognormals use `exactSum`.
 * @example
 * const term = { components: [{ weight: 1, meanDb: 0, sigmaDb: 12 }] };
 * identicalSum({ term, count: 6 }).quantile(0.99); // 35.39
 */
export function identicalSum({ term, count, poisson = false }: IdenticalSumOptions): IdenticalSum {
  requireNumber("count", count, poisson ? { above: 0, max: 1e12 } : { integer: true, min: 1, max: 1e12 });
  const activity = requireNumber("activity", term.activity ?? 1, { above: 0, max: 1 });
  const chances = poisson
    ? 2 ** Math.max(0, Math.ceil(Math.log2(count * activity * CHANCES_PER_TERM)))
    : count;
  const [fine, coarse] = [GRID_SIZE, GRID_SIZE / 2].map((size) => {
    const law = termLaw(term, (activity * count) / chances, size);
    return reader(summedByDoubling(regridded(law, size), chances, size));
  });
  return {
    cdf: fine.cdf,
    ccdf: fine.ccdf,
    quantile: fine.quantile,
    errorDb(p) {
      const levelDb = fine.quantile(p);
      if (levelDb === -Infinity) return 0;
      const stepDb = fine.stepDb(levelDb);
      const changesDb = COMPARED_STEPS.map((steps) => {
        const tail = (p < 0.5 ? fine.cdf : fine.ccdf)(levelDb + steps * stepDb);
        return Math.abs(fine.levelAt(tail, p >= 0.5) - coarse.levelAt(tail, p >= 0.5));
      });
      return Math.max(...changesDb) + stepDb / 8;
    },
    cutProbability: CUTS_PER_TERM * NEGLIGIBLE_MASS * Math.max(1, count * activity),
  };
}
