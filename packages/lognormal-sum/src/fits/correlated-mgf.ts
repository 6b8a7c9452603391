import { eigensystem } from "@shadowfield/linalg";
import { logSumExp, type QuadratureRule } from "@shadowfield/numerics";
import type { SumDistribution, Terms, TruthOption } from "../api.js";
import { unitsOf } from "../law.js";
import { lognormalSum } from "../lognormal-sum.js";
import { levelRule } from "../paper.js";
import { notApplicable, readTerms, requireFewPairs, type Summands } from "../terms.js";
import { matchTransform, type MgfOptions } from "./mgf.js";

const MAX_TENSOR_POINTS = 3e6;

/** ln S at every node of a product rule along the eigenvectors, with the weights. */
function onTensor({ size, means, covariance }: Summands, { nodes, weights }: QuadratureRule) {
  const count = nodes.length ** size;
  if (count > MAX_TENSOR_POINTS)
    throw notApplicable(
      "mgf",
      `${nodes.length} nodes for each of ${size} terms are too many. Leave out nodes`,
    );
  const { values, vectors } = eigensystem({ size, entry: covariance });
  const [levels, masses] = [new Float64Array(count), new Float64Array(count).fill(1)];
  for (let point = 0; point < count; point++) {
    const terms = means.slice();
    for (let axis = 0, rest = point; axis < size; axis++, rest = Math.floor(rest / nodes.length)) {
      const along = Math.sqrt(Math.max(0, values[axis])) * nodes[rest % nodes.length];
      for (let i = 0; i < size; i++) terms[i] += along * vectors[axis][i];
      masses[point] *= weights[rest % nodes.length];
    }
    levels[point] = logSumExp(terms);
  }
  return { levels, masses };
}

/**
 * MGF matching for any covariance (Mehta et al. 2007). With `nodes` the sum's transform is their product rule, for up to
 * five or so terms. Without, it is integrated over the true distribution.
 */
export function correlatedMgfMatch(
  terms: Terms,
  { truth, ...options }: MgfOptions & TruthOption = {},
): SumDistribution {
  const summands = readTerms(terms);
  requireFewPairs(summands, "mgf");
  function onTruth() {
    const { levelsDb, weights } = levelRule(truth ?? lognormalSum(terms));
    return { levels: levelsDb.map(unitsOf(summands).fromDb), masses: weights };
  }
  let known: ReturnType<typeof onTruth> | undefined;
  function ofSum(logS: number, rule: QuadratureRule | null): number {
    const { levels, masses } = (known ??= rule ? onTensor(summands, rule) : onTruth());
    return logSumExp(levels.map((z, k) => Math.log(masses[k]) - Math.exp(z + logS)));
  }
  return matchTransform(summands, options, ofSum, null);
}
