// Levenberg-Marquardt on all positions at once.
import { type CholeskyFactor, whiten } from "@shadowfield/linalg";
import { dot } from "@shadowfield/numerics/parts";
import { Envelope, neighboursAmong } from "../algebra/envelope.js";
import { traceOf } from "../algebra/small.js";
import { addCorrelatedRows, type Row } from "../bounds/correlated.js";
import { EXPONENT_PRIOR } from "../noise-prior.js";
import type { Network } from "./network.js";
import { costOf, residualOf, type State, type Term, trustIn } from "./terms.js";

/** What to minimise, and over what beside the positions. */
export interface Problem {
  readonly terms: readonly Term[];
  /** Residuals beyond this count less and less. Default: none do. */
  readonly huberScale?: number;
  readonly freesPower?: boolean;
  /** Under the prior of an exponent. */
  readonly freesSlope?: boolean;
  /** Frees the nodes' gains, under a prior of this spread. */
  readonly gainSigmaDb?: number;
  /** Of the covariance of the terms' residuals, if they are correlated. */
  readonly factor?: CholeskyFactor;
}

export interface Solution extends State {
  readonly cost: number;
  readonly converged: boolean;
}

/** The Gauss-Newton information of a problem, and its gradient. */
export function linearizer({ size, unknown, dimensions }: Network, problem: Problem) {
  const { terms, huberScale = Infinity, factor, gainSigmaDb } = problem;
  // Anchors have gains too. Their coordinates stay empty, and so never move.
  const nodes = gainSigmaDb ? size : unknown;
  const shared = [problem.freesPower ? [3] : [], problem.freesSlope ? [4] : []].flat();
  const information = new Envelope({
    nodes,
    width: dimensions + (gainSigmaDb ? 1 : 0),
    shared: shared.length,
    neighbours: factor ? null : neighboursAmong(nodes, terms),
  });
  const [slopes, indices, entries] = [new Float64Array(5), new Int32Array(10), new Float64Array(10)];
  function gradientAt(state: State): Float64Array {
    const gradient = new Float64Array(information.size);
    const [rows, residuals]: [Row[], number[]] = [[], []];
    information.values.fill(0);
    for (const term of terms) {
      const residual = residualOf(term, state, slopes);
      const trust = Math.sqrt(trustIn(residual, huberScale));
      let count = 0;
      for (let end = 0; end < 2; end++) {
        const node = end === 0 ? term.a : term.b;
        for (let k = 0; node < unknown && k < dimensions; k++) {
          indices[count] = information.indexOf(node, k);
          entries[count++] = (end === 0 ? trust : -trust) * slopes[k];
        }
        if (!gainSigmaDb) continue;
        indices[count] = information.indexOf(node, dimensions);
        entries[count++] = trust * slopes[3];
      }
      for (let k = 0; k < shared.length; k++) {
        indices[count] = information.sharedIndex(k);
        entries[count++] = trust * slopes[shared[k]];
      }
      if (factor) {
        rows.push({ indices: [...indices.subarray(0, count)], entries: [...entries.subarray(0, count)] });
        residuals.push(residual);
        continue;
      }
      information.addRow(indices, entries, count);
      for (let k = 0; k < count; k++) gradient[indices[k]] += entries[k] * trust * residual;
    }
    if (factor) {
      const white = whiten(factor, residuals);
      gradient.set(addCorrelatedRows(information, rows, factor).map((column) => dot(column, white)));
    }
    function addPrior(index: number, offset: number, sd: number): void {
      information.add(index, index, sd ** -2);
      gradient[index] += offset / sd ** 2;
    }
    if (problem.freesSlope)
      addPrior(information.size - 1, state.slope - EXPONENT_PRIOR.mean, EXPONENT_PRIOR.sd);
    for (let node = 0; gainSigmaDb && node < size; node++)
      addPrior(information.indexOf(node, dimensions), state.gainsDb?.[node] ?? 0, gainSigmaDb);
    return gradient;
  }
  return { information, gradientAt };
}

function costUnder({ terms, huberScale, factor, freesSlope, gainSigmaDb }: Problem, state: State): number {
  const white =
    factor &&
    whiten(
      factor,
      terms.map((term) => residualOf(term, state)),
    );
  const prior = freesSlope ? ((state.slope - EXPONENT_PRIOR.mean) / EXPONENT_PRIOR.sd) ** 2 : 0;
  const gains = gainSigmaDb && state.gainsDb ? dot(state.gainsDb, state.gainsDb) / gainSigmaDb ** 2 : 0;
  return prior + gains + (white ? dot(white, white) : costOf(terms, state, huberScale));
}

/** Descends until a step gains less than `tolerance` of the cost. */
export function descend(
  network: Network,
  problem: Problem,
  start: State,
  tolerance: number,
  maxSteps = 60,
): Solution {
  const { unknown, dimensions, options } = network;
  const { information, gradientAt } = linearizer(network, problem);
  function moved({ coordinates: before, loss, powerDbm, slope, gainsDb }: State, step: Float64Array): State {
    const coordinates = before.slice();
    for (let node = 0; node < unknown; node++)
      for (let k = 0; k < dimensions; k++) coordinates[3 * node + k] -= step[information.indexOf(node, k)];
    if (problem.freesPower) powerDbm -= step[information.sharedIndex(0)];
    if (problem.freesSlope)
      slope = Math.min(EXPONENT_PRIOR.max, Math.max(EXPONENT_PRIOR.min, slope - step[step.length - 1]));
    if (problem.gainSigmaDb)
      gainsDb = new Float64Array(network.size).map(
        (_, node) => (gainsDb?.[node] ?? 0) - step[information.indexOf(node, dimensions)],
      );
    return { coordinates, loss, powerDbm, slope, gainsDb };
  }
  let [state, cost, damping] = [start, costUnder(problem, start), 0.01];
  for (let steps = 0; steps < maxSteps; steps++) {
    options.signal?.throwIfAborted();
    const gradient = gradientAt(state);
    // Each node is damped alike in all directions, also in one that its readings do not measure.
    const scales = new Float64Array(information.size).map((_, i) => information.at(i, i) || 1);
    for (let node = 0; node < unknown; node++)
      scales.fill(
        traceOf(information.blockOf(node, dimensions)) || 1,
        information.indexOf(node, 0),
        information.indexOf(node, dimensions),
      );
    const before = cost;
    while (cost === before) {
      if (damping > 1e6) return { ...state, cost, converged: true };
      const lower = information.factor((i) => damping * scales[i]);
      const step = lower && information.solve(lower, gradient);
      const next = step && moved(state, step);
      const nextCost = next ? costUnder(problem, next) : Infinity;
      if (step && next && nextCost < cost) {
        // Nielsen (1999): the damping follows the share of the predicted gain that came true.
        const predicted = step.reduce(
          (sum, value, i) => sum + value * (gradient[i] + damping * scales[i] * value),
          0,
        );
        damping = Math.max(
          1e-12,
          damping * Math.max(0.15, 1 - ((2 * (cost - nextCost)) / predicted - 1) ** 3),
        );
        [state, cost] = [next, nextCost];
      } else damping *= 5;
    }
    if (before - cost <= tolerance * before) return { ...state, cost, converged: true };
  }
  return { ...state, cost, converged: false };
}
