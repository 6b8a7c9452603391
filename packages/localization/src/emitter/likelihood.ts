// The likelihood of an emitter's position, with all else integrated out: the power (flat), the exponent (normal),
// the spread (inverse gamma), and which readings are outliers (the few likeliest sets, found greedily).
import type { Point } from "@shadowfield/core";
import { dot } from "@shadowfield/numerics/parts";
import { type Matrix, scaled, squareOf, traceOf } from "../algebra/small.js";
import { type Loss, powerLaw } from "../channel.js";
import {
  EXPONENT_PRIOR,
  logNoiseConstant,
  type NoiseBelief,
  noiseBeliefs,
  TYPICAL_SIGMA_DB,
} from "../noise-prior.js";
import type { Scene } from "./scene.js";
import { precisionOf, weigh, type Weights, withoutLevel } from "./sensors.js";

/** One reading in a hundred is anywhere within 80 dB. */
const LOG_OUTLIER_DENSITY = Math.log(0.01 / 80);
/** A reading is tried as an outlier from this squared studentised residual. */
const SUSPECT_SQUARE = 3;

/** The likeliest account of the readings at one position. */
export interface Account {
  readonly logLikelihood: number;
  readonly outliers: number[];
  /** By which the loss is multiplied: the exponent, or 1 if the loss is known. */
  readonly slope: number;
  readonly sigmaDb: number;
  readonly powerDbm: number;
  /** The information on the position at a spread of 1 dB, and the pull of the residuals on it. */
  readonly information: number[][];
  readonly pull: number[];
}

export class Likelihood {
  readonly loss: Loss;
  /** The readings left over once the position, power and exponent are fitted. */
  readonly spare: number;
  readonly typicalDb: number;
  private readonly weights: Weights;
  private readonly levels: Float64Array;
  private readonly weighedLevels: Float64Array;
  private readonly levelSquares: number;
  private readonly freedom: number;
  private readonly beliefs: readonly NoiseBelief[];
  /** By the number of outliers, then by belief. */
  private readonly constants: number[][];
  private readonly isSlopeFree: boolean;
  // What `at` works in, and leaves for `account`.
  private readonly losses: Float64Array;
  private readonly byLevels: Float64Array;
  private readonly byLosses: Float64Array;
  private readonly diagonal: Float64Array;
  /** The weights less u uᵀ for each of these leave a reading out. */
  private readonly removals: Float64Array[];
  private readonly removed: number[] = [];
  private readonly best = { value: 0, outliers: 0, slope: 1, variance: 1 };

  /** @param isSpreadKnown - If not, only the shape of `covariance` counts. */
  constructor(
    private readonly scene: Scene,
    covariance: Matrix,
    readonly isSpreadKnown: boolean,
  ) {
    const { sensors, channel, rssDbm } = scene;
    const variance = traceOf(covariance) / sensors.count;
    const whole = precisionOf(scaled(covariance, 1 / variance));
    const level = channel.powerDbm === null ? withoutLevel(whole.weights) : null;
    this.weights = level?.weights ?? whole.weights;
    this.loss = channel.loss ?? powerLaw(1);
    this.isSlopeFree = channel.loss === null;
    this.levels = rssDbm.map((dbm) => dbm - (channel.powerDbm ?? rssDbm[0]));
    this.weighedLevels = weigh(this.weights, this.levels);
    this.levelSquares = dot(this.levels, this.weighedLevels);
    this.freedom = sensors.count - (level ? 1 : 0);
    this.spare = this.freedom - 2 - (this.isSlopeFree ? 1 : 0);
    this.typicalDb = isSpreadKnown ? Math.sqrt(variance) : TYPICAL_SIGMA_DB;
    this.beliefs = noiseBeliefs(this.typicalDb, isSpreadKnown);
    const mostOutliers = Math.max(
      0,
      Math.min(Math.floor(this.spare / 2), Math.max(2, Math.ceil(sensors.count / 8)), 30),
    );
    const logVolume = (whole.logDeterminant + Math.log(level?.total ?? 1)) / 2;
    this.constants = Array.from({ length: mostOutliers + 1 }, (_, k) =>
      this.beliefs.map(
        (belief) => logNoiseConstant(belief, this.freedom - k) + k * LOG_OUTLIER_DENSITY - logVolume,
      ),
    );
    [this.losses, this.byLevels, this.byLosses, this.diagonal, ...this.removals] = Array.from(
      { length: 4 + mostOutliers },
      () => new Float64Array(sensors.count),
    );
  }

  /** The log likelihood. */
  at(xM: number, yM: number): number {
    const { weights, losses, byLevels, byLosses, diagonal, beliefs, best } = this;
    const { length } = losses;
    this.scene.sensors.lossesDb(this.loss, xM, yM, losses);
    // The weighted squares at a slope s are levels + 2 s crossed + s² squares.
    let [levels, crossed, squares] = [this.levelSquares, 0, 0];
    for (let i = 0; i < length; i++) {
      const row = weights[i];
      let sum = 0;
      for (let j = 0; j < length; j++) sum += row[j] * losses[j];
      byLosses[i] = sum;
      byLevels[i] = this.weighedLevels[i];
      diagonal[i] = row[i];
      crossed += byLevels[i] * losses[i];
      squares += sum * losses[i];
    }
    let [total, logPivots] = [0, 0];
    best.value = -Infinity;
    for (let k = 0; ; k++) {
      const freedom = this.freedom - k;
      const least = this.isSlopeFree && squares > 0 ? levels - (crossed * crossed) / squares : levels;
      let [typicalSlope, typicalVariance] = [1, 1];
      for (let b = 0; b < beliefs.length; b++) {
        const count = beliefs[b].count + freedom;
        let [slope, misfit, logWidth] = [1, 0, 0];
        if (this.isSlopeFree) {
          // The prior's weight depends on the spread, for which its estimate stands in.
          const { mean, sd, min, max } = EXPONENT_PRIOR;
          const pull = (beliefs[b].squares + Math.max(0, least)) / count / (sd * sd);
          slope = Math.min(max, Math.max(min, (pull * mean - crossed) / (pull + squares)));
          misfit = pull * (slope - mean) ** 2;
          logWidth = Math.log1p(Math.max(0, squares) / pull);
        }
        const sum =
          beliefs[b].squares + misfit + Math.max(0, levels + slope * (2 * crossed + slope * squares));
        const value = this.constants[k][b] - (count * Math.log(sum) + logWidth + logPivots) / 2;
        if (b === 0) [typicalSlope, typicalVariance] = [slope, sum / count];
        if (value <= best.value) total += Math.exp(value - best.value);
        else {
          total = total * Math.exp(best.value - value) + 1;
          best.value = value;
          best.outliers = k;
          best.slope = slope;
          best.variance = sum / count;
        }
      }
      if (k === this.removals.length) break;
      const worst = this.worstReading(typicalSlope, Math.min(typicalVariance, best.variance));
      if (worst < 0) break;
      const [pivot, level, loss] = [diagonal[worst], byLevels[worst], byLosses[worst]];
      levels -= (level * level) / pivot;
      crossed -= (level * loss) / pivot;
      squares -= (loss * loss) / pivot;
      logPivots += Math.log(pivot);
      this.remove(worst, k);
    }
    return best.value + Math.log(total);
  }

  /** The reading that its fellows predict worst, or −1 if none is suspect. */
  private worstReading(slope: number, variance: number): number {
    const { byLevels, byLosses, diagonal } = this;
    let [worst, largest] = [-1, SUSPECT_SQUARE * variance];
    for (let i = 0; i < diagonal.length; i++) {
      const square = (byLevels[i] + slope * byLosses[i]) ** 2;
      if (diagonal[i] < 1e-9 || square <= largest * diagonal[i]) continue;
      worst = i;
      largest = square / diagonal[i];
    }
    return worst;
  }

  private remove(reading: number, k: number): void {
    const { byLevels, byLosses, diagonal, removals } = this;
    const root = Math.sqrt(diagonal[reading]);
    const [level, loss] = [byLevels[reading] / root, byLosses[reading] / root];
    for (let i = 0; i < diagonal.length; i++) {
      let entry = this.weights[reading][i];
      for (let earlier = 0; earlier < k; earlier++)
        entry -= removals[earlier][reading] * removals[earlier][i];
      const u = (removals[k][i] = entry / root);
      byLevels[i] -= u * level;
      byLosses[i] -= u * loss;
      diagonal[i] -= u * u;
    }
    this.removed[k] = reading;
  }

  account(positionM: Point): Account {
    const { sensors, rssDbm, channel } = this.scene;
    const logLikelihood = this.at(positionM[0], positionM[1]);
    const { slope, variance } = this.best;
    const outliers = this.removed.slice(0, this.best.outliers);
    const errors = this.levels.map((level, i) => level + slope * this.losses[i]);
    const columns = [...sensors.gradients(this.loss, positionM), errors, this.losses];
    const weighed = columns.map((column) => weigh(this.weights, column));
    const lost = columns.map((column) => outliers.map((_, k) => dot(this.removals[k], column)));
    const products = squareOf(4, (i, j) => dot(columns[i], weighed[j]) - dot(lost[i], lost[j]));
    const bySlope = this.isSlopeFree ? 1 / (products[3][3] + variance / EXPONENT_PRIOR.sd ** 2) : 0;
    const levelsDbm = rssDbm
      .map((dbm, i) => dbm + slope * this.losses[i])
      .filter((_, i) => !outliers.includes(i));
    return {
      logLikelihood,
      outliers,
      slope,
      sigmaDb: Math.sqrt(variance),
      powerDbm: channel.powerDbm ?? levelsDbm.reduce((sum, dbm) => sum + dbm) / levelsDbm.length,
      information: squareOf(
        2,
        (i, j) => slope * slope * (products[i][j] - bySlope * products[i][3] * products[j][3]),
      ),
      pull: [slope * products[0][2], slope * products[1][2]],
    };
  }
}
