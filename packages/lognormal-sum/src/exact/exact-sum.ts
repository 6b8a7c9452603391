import { type LongRunOptions, NEPERS_PER_DB } from "@shadowfield/core";
import { longRunFields, objectField, type Watchers } from "@shadowfield/core/parts";
import { logSumExp } from "@shadowfield/numerics";
import type { ComputedSum, Terms } from "../api.js";
import { distributionOf, type Law, normalLaw, scoreAt } from "../law.js";
import { softplus } from "../softplus.js";
import { distinctTerms, notApplicable, readTerms, type Summands } from "../terms.js";
import { addLevels, addPowers } from "./convolution.js";
import { type DensityTable, normalTable, tableLaw } from "./density-table.js";

/** A spread below this is none: it moves no quantile by more than 3e-5 dB. */
const LEAST_SIGMA = 1e-6;
const [TOLERANCE, ROUGH_TOLERANCE] = [1e-6, 3e-5];

/** The law of ln(constant + S), from that of ln S. */
function plusConstant(law: Law, logConstant: number): Law {
  if (logConstant === -Infinity) return law;
  const rest = (z: number) => z + Math.log(-Math.expm1(logConstant - z));
  return {
    cdf: (z) => (z > logConstant ? law.cdf(rest(z)) : 0),
    ccdf: (z) => (z > logConstant ? law.ccdf(rest(z)) : 1),
    pdf: (z) => (z > logConstant ? law.pdf(rest(z)) / -Math.expm1(logConstant - z) : 0),
    atScore: (score) => logConstant + softplus(law.atScore(score) - logConstant),
  };
}

/** True if the terms are independent but for one factor that all with a spread share. */
export function isConvolvable({ common, sigmas }: Summands): boolean {
  return (
    common !== null &&
    common >= 0 &&
    sigmas.every((sigma) => sigma === 0 || sigma ** 2 >= common * (1 - 1e-12))
  );
}

function convolvedLaw(summands: Summands, tolerance: number, { onProgress, signal }: Watchers): Law {
  const shared = Math.sqrt(summands.common ?? 0);
  const all = distinctTerms(summands).map((group) => ({
    ...group,
    own: Math.sqrt(Math.max(0, group.sigma ** 2 - shared ** 2)),
  }));
  const logTotal = (groups: typeof all) => logSumExp(groups.map(({ mean, count }) => mean + Math.log(count)));
  const logConstant = logTotal(all.filter(({ sigma }) => sigma < LEAST_SIGMA));
  const groups = all.filter(({ sigma }) => sigma >= LEAST_SIGMA);
  if (groups.length === 0) return normalLaw(logConstant, 0);
  if (groups.every(({ own }) => own < LEAST_SIGMA))
    return plusConstant(normalLaw(logTotal(groups), shared), logConstant);
  if (groups.length === 1 && groups[0].count === 1)
    return plusConstant(normalLaw(groups[0].mean, groups[0].sigma), logConstant);

  let done = 0;
  function copies(term: DensityTable, count: number): DensityTable {
    if (count === 1) return term;
    const half = copies(term, count >> 1);
    const doubled = addPowers(half, half, tolerance);
    return count & 1 ? addPowers(doubled, term, tolerance) : doubled;
  }
  // In a tree, so that errors add over the logarithm of the count.
  function sumOf(from: number, to: number): DensityTable {
    if (to - from > 1)
      return addPowers(sumOf(from, (from + to) >> 1), sumOf((from + to) >> 1, to), tolerance);
    onProgress?.({ stage: "terms", done: done++, total: groups.length });
    signal?.throwIfAborted();
    const { mean, own, count } = groups[from];
    // A term that is all common factor keeps a token spread, since a table needs a density.
    return own < LEAST_SIGMA
      ? normalTable(mean + Math.log(count), LEAST_SIGMA)
      : copies(normalTable(mean, own), count);
  }
  const independent = sumOf(0, groups.length);
  return plusConstant(
    tableLaw(shared < LEAST_SIGMA ? independent : addLevels(independent, normalTable(0, shared), tolerance)),
    logConstant,
  );
}

export function convolved(summands: Summands, options: Watchers): ComputedSum {
  const law = convolvedLaw(summands, TOLERANCE, options);
  const distribution = distributionOf("convolution", summands, law);
  let rough: Law | undefined;
  return Object.freeze({
    ...distribution,
    errorDb(p: number) {
      distribution.quantile(p);
      rough ??= convolvedLaw(summands, ROUGH_TOLERANCE, options);
      const neglected = summands.sigmas.some((sigma) => sigma > 0 && sigma < LEAST_SIGMA)
        ? LEAST_SIGMA * Math.abs(scoreAt(p))
        : 0;
      return (Math.abs(law.atScore(scoreAt(p)) - rough.atScore(scoreAt(p))) + neglected) / NEPERS_PER_DB;
    },
  });
}

/**
 * The exact distribution, by convolution in the log domain, down to probabilities of 1e-30. It takes independent terms,
 * and terms with one covariance of at least 0 between any two, as equal spreads with one correlation have.
 * Its `errorDb` is the gap to a second, rougher run.
 * @example
 * exactSum({ meanDb: 0, sigmaDb: 12, count: 6 }).quantile(0.99); // 35.390
 */
export function exactSum(terms: Terms, options: LongRunOptions = {}): ComputedSum {
  const summands = readTerms(terms);
  if (isConvolvable(summands)) return convolved(summands, objectField(longRunFields).read(options, ""));
  throw notApplicable(
    "convolution",
    "it needs independent terms, or equal spreads with one correlation of at least 0",
  );
}
