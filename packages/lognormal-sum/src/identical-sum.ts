import { linearToDb } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { lastAtMost } from "@shadowfield/numerics/parts";
import { type MassLaw, regridded, summedByDoubling } from "./mass-law.js";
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
}

const GRID_SIZE = 2000;

/** A Poisson count is a binomial one with this many chances per expected term, to one part in as many. */
const CHANCES_PER_TERM = 2 ** 15;

/** Reads a law as if each mass were spread up to the midpoints with its neighbours. */
function reader({ values, masses }: MassLaw) {
  const last = values.length - 1;
  const edgesDb = values.map((_, i) =>
    linearToDb(Math.sqrt(values[Math.max(1, i)]) * Math.sqrt(values[Math.min(last, i + 1)])),
  );
  const below = masses.slice();
  const above = new Float64Array(masses.length);
  for (let i = 1; i <= last; i++) {
    below[i] += below[i - 1];
    above[last - i] = above[last - i + 1] + masses[last - i + 1];
  }
  const negatedAbove = above.map((probability) => -probability);
  function interpolate(xs: Float64Array, ys: Float64Array, x: number): number {
    const i = lastAtMost(xs, x);
    if (i < 0 || i === last) return ys[Math.max(0, i)];
    return ys[i] + ((ys[i + 1] - ys[i]) * (x - xs[i])) / (xs[i + 1] - xs[i]);
  }
  function quantile(p: number): number {
    if (requireNumber("p", p, { above: 0, below: 1 }) <= masses[0]) return -Infinity;
    return p < 0.5 ? interpolate(below, edgesDb, p) : interpolate(negatedAbove, edgesDb, p - 1);
  }
  function stepDb(levelDb: number): number {
    const i = Math.max(0, Math.min(last - 1, lastAtMost(edgesDb, levelDb)));
    return edgesDb[i + 1] - edgesDb[i];
  }
  return {
    cdf: (levelDb: number) => Math.min(1, interpolate(edgesDb, below, levelDb)),
    ccdf: (levelDb: number) => Math.min(1, interpolate(edgesDb, above, levelDb)),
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
  const law = termLaw(term, (activity * count) / chances);
  const [fine, coarse] = [GRID_SIZE, GRID_SIZE / 2].map((size) =>
    reader(summedByDoubling(regridded(law, size), chances, size)),
  );
  return {
    cdf: fine.cdf,
    ccdf: fine.ccdf,
    quantile: fine.quantile,
    errorDb(p) {
      const levelDb = fine.quantile(p);
      const change = Math.abs(levelDb - coarse.quantile(p));
      // The two runs can agree by chance, so a share of the grid's step is added.
      return levelDb === -Infinity ? 0 : (Number.isFinite(change) ? change : 0) + fine.stepDb(levelDb) / 8;
    },
  };
}
