// The law tilted by S^θ, with S the sum, as well as shifts of independent parts can give it (a mean-field
// approximation). θ is such that the tilted law is as far from the plain one as a normal shifted by the deviate.
import { findRoot, gaussHermite } from "@shadowfield/numerics";
import { dot } from "@shadowfield/numerics/parts";
import { timesCovariance } from "../build/field.js";
import type { Gains } from "../build/gains.js";
import { cappedMean } from "../build/typical-shares.js";
import { type CellModel, type CollectivePush, type Population, tabulate, total } from "../model.js";

/** No one term is made more than e to this power as likely: a sum that is high through one is the other pushes' work. */
const MAX_LOG_TILT = 1.5;
const RULE_ORDER = 5;

/** The sum and the field about which the tilt is worked out. */
interface Guess {
  readonly level: number;
  readonly cellShifts: Float64Array;
}

/** The tilted chances of the sites, the divergence of their counts, and the logarithm of the normalising factor. */
function tiltCounts({ kind, size, sites }: Population, factors: Float64Array) {
  const chances = sites.probabilities;
  const norms = chances.map((chance, k) => chance * (factors[k] - 1));
  const excess = total(norms);
  const logNorm =
    kind === "listed"
      ? total(norms.map(Math.log1p))
      : size * (kind === "fixed" ? Math.log1p(excess) : excess);
  const probabilities = chances.map(
    (chance, k) =>
      (chance * factors[k]) / (kind === "listed" ? 1 + norms[k] : kind === "fixed" ? 1 + excess : 1),
  );
  return { probabilities, logNorm, divergence: size * dot(probabilities, factors.map(Math.log)) - logNorm };
}

/** A function from θ to the push, its divergence from the plain law, and a better guess. */
function tilter(model: CellModel, gains: Gains, gainScale: number, guess: Guess) {
  const { lower, variances, pool, cellCount } = model;
  const population = model.clusters ?? model.devices;
  const { cells, levels, loadings, residualSds, probabilities: chances } = population.sites;
  const [gainMedian, gainVariance] = model.clusters
    ? [0, 0]
    : [gains.median, gainScale ** 2 * gains.upperVariance];
  const ownVariances = residualSds.map((sd) => sd ** 2 + gainVariance);
  const { nodes, weights } = gaussHermite(RULE_ORDER);
  const isPooled = total(pool.means) > 0;
  // With few terms, the sum without one of them is well below the sum.
  const rest =
    guess.level + (isPooled ? 0 : Math.log(Math.max(0.05, 1 - 1 / (population.size * total(chances)))));
  const rises = tabulate(RULE_ORDER * levels.length, (at) => {
    const k = Math.floor(at / RULE_ORDER);
    const sd = Math.sqrt(ownVariances[k] + loadings[k] ** 2 * variances[cells[k]]);
    const level = levels[k] + gainMedian + loadings[k] * guess.cellShifts[cells[k]] - rest;
    return Math.log1p(Math.exp(level + sd * nodes[at % RULE_ORDER]));
  });
  const fractions = rises.map((rise) => -Math.expm1(-rise));
  const { size: devices } = model.devices;
  const poolShares = pool.means.map((mean, c) =>
    cappedMean(Math.log(devices * mean) + guess.cellShifts[c] - guess.level, variances[c]),
  );
  let poolVariance = 0;
  for (let c = 0; c < cellCount; c++) {
    const together = model.clusters ? (devices / model.clusters.size) * model.clusters.pooledSquares[c] : 0;
    const square = Math.max(0, pool.squares[c] + together);
    poolVariance += devices * square * Math.exp(2 * (guess.cellShifts[c] - guess.level) + variances[c]);
  }
  const poolSd = Math.min(total(poolShares), Math.sqrt(poolVariance));

  return (theta: number) => {
    const [factors, slopes, meanFractions] = [0, 1, 2].map(() => new Float64Array(levels.length));
    for (let k = 0; k < levels.length; k++) {
      let [factor, fraction] = [1e-30, 0];
      for (let n = 0, at = RULE_ORDER * k; n < RULE_ORDER; n++, at++) {
        const weight = weights[n] * Math.exp(Math.min(MAX_LOG_TILT, theta * rises[at]));
        factor += weight;
        fraction += weight * (theta > 0 ? Math.min(fractions[at], MAX_LOG_TILT / theta) : fractions[at]);
      }
      factors[k] = factor;
      meanFractions[k] = fraction / factor;
      slopes[k] = theta * meanFractions[k];
    }
    const { probabilities, logNorm, divergence: ofCounts } = tiltCounts(population, factors);
    const pulls = poolShares.slice();
    let [ofOwn, allShares] = [0, total(poolShares)];
    for (let k = 0; k < levels.length; k++) {
      const count = population.size * probabilities[k];
      pulls[cells[k]] += count * meanFractions[k] * loadings[k];
      ofOwn += (count * slopes[k] ** 2 * ownVariances[k]) / 2;
      allShares += count * meanFractions[k];
    }
    const { whitened: fieldShifts, product: cellShifts } = timesCovariance(
      lower,
      pulls.map((pull) => theta * pull),
    );
    const poolShift = theta * poolSd;
    const ofShifts = (dot(fieldShifts, fieldShifts) + poolShift ** 2) / 2;
    const offsets = factors.map((factor, k) => Math.log(factor) - (slopes[k] ** 2 * ownVariances[k]) / 2);
    const constant = -logNorm - ofShifts;
    const push: CollectivePush = {
      kind: "collective",
      fieldShifts,
      poolShift,
      probabilities,
      slopes,
      gainScale,
      offsets,
      constant,
    };
    return { push, divergence: ofCounts + ofOwn + ofShifts, cellShifts, allShares, pulls };
  };
}

const startOf = ({ cellCount }: CellModel): Guess => ({ level: 0, cellShifts: new Float64Array(cellCount) });

/** The cells' shares of a typical sum, as far as the field moves them. */
export const fieldShares = (model: CellModel, gains: Gains) =>
  tilter(model, gains, 1, startOf(model))(0).pulls;

/** Toward the level at this normal deviate: a low one if it is negative. */
export function collectivePush(model: CellModel, gains: Gains, deviate: number): CollectivePush | undefined {
  const gainScale = deviate < 0 ? Math.sqrt(gains.lowerVariance / gains.upperVariance) || 1 : 1;
  let [guess, logTheta] = [startOf(model), 1];
  // A low sum evens out the shares, which changes what must be lowered. A high one would run away to a single term.
  for (let round = deviate < 0 ? 3 : 1; ;) {
    const tilt = tilter(model, gains, gainScale, guess);
    const at = (log: number) => tilt(Math.sign(deviate) * Math.exp(Math.min(log, 9)));
    const excessAt = (log: number) =>
      log > 9 ? 1 : Math.log(Math.max(1e-9, (2 * at(log).divergence) / deviate ** 2));
    logTheta = findRoot(excessAt, logTheta, 0.5, 0.05);
    const { push, cellShifts, allShares, divergence } = at(logTheta);
    if (!(divergence > 0.05 && divergence < deviate ** 2 && Number.isFinite(push.constant))) return undefined;
    if (--round === 0) return push;
    const damped = cellShifts.map((shift, c) => (shift + guess.cellShifts[c]) / 2);
    const { pulls } = at(logTheta);
    const moved =
      dot(
        pulls,
        damped.map((shift, c) => shift - guess.cellShifts[c]),
      ) / allShares;
    guess = { level: guess.level + Math.log(allShares) + moved, cellShifts: damped };
  }
}
