import { semidefiniteCholesky, solve } from "@shadowfield/linalg";
import type { SumDistribution, Terms } from "../api.js";
import { lognormalFit } from "../law.js";
import { covarianceTimes, readTerms, requireFewPairs, sharesOf, type Summands } from "../terms.js";
import { weightedLine } from "./bounds.js";

/** Lifts a singular covariance, as a share of the largest variance. */
const RIDGE = 1e-9;

/**
 * The weights of at least 0 and sum 1 with the least wᵀCw. They are proportional to the x ≥ 0 that minimises
 * xᵀCx/2 − Σx, which is found by the block pivoting of Júdice and Pires (1994). Plain row sums of C⁻¹ can be negative.
 */
export function leastVarianceWeights(summands: Summands): Float64Array {
  const { size, means, sigmas, common, covariance } = summands;
  if (sigmas.includes(0)) return sharesOf(means.map((mean, i) => (sigmas[i] === 0 ? mean : -Infinity)));
  if (common === 0) return sharesOf(sigmas.map((sigma) => -2 * Math.log(sigma)));
  const ridge = RIDGE * Math.max(...sigmas) ** 2;
  const isFree = new Array<boolean>(size).fill(true);
  for (let [fewest, chances, round] = [Infinity, 3, 0]; ; round++) {
    const free = [...isFree.keys()].filter((i) => isFree[i]);
    const factor = semidefiniteCholesky({
      size: free.length,
      entry: (i, j) => covariance(free[i], free[j]) + (i === j ? ridge : 0),
    });
    const x = new Float64Array(size);
    solve(
      factor,
      free.map(() => 1),
    ).forEach((value, k) => (x[free[k]] = value));
    const slopes = covarianceTimes(summands, x);
    const wrong = [...isFree.keys()].filter((i) => (isFree[i] ? x[i] < 0 : slopes[i] < 1 - 1e-6));
    // Any weights give a bound, so rounding that keeps the search going costs only tightness.
    if (wrong.length === 0 || round > 20 * size + 100)
      return sharesOf(x.map((value) => Math.log(Math.max(0, value))));
    [fewest, chances] = wrong.length < fewest ? [wrong.length, 3] : [fewest, chances - 1];
    for (const i of chances > 0 ? wrong : wrong.slice(-1)) isFree[i] = !isFree[i];
  }
}

/**
 * The lognormal that the sum approaches on lognormal paper at low levels. Its cdf is never below the sum's. It
 * corrects the thesis's equation 3.12, which holds only for equal spreads, and takes any covariance.
 */
export function headAsymptote(terms: Terms): SumDistribution {
  const summands = readTerms(terms);
  requireFewPairs(summands, "head-asymptote");
  return lognormalFit("head-asymptote", summands, ...weightedLine(summands, leastVarianceWeights(summands)));
}
