// The estimators of Taylor (2013) that minimise a cost. All but one are quadratic in the readings plus their losses.
import { InputError, type Point } from "@shadowfield/core";
import { dot } from "@shadowfield/numerics/parts";
import {
  inverseOf,
  isFlattened,
  type Matrix,
  productOf,
  quadraticForm,
  scaled,
  traceOf,
} from "../algebra/small.js";
import { type Loss, needed, totalSpreadDb } from "../channel.js";
import { RADIUS_SQUARED, wideningFor } from "../credible.js";
import { fixOf } from "../ellipse.js";
import { flagsWhere } from "../flags.js";
import { distanceBetween } from "../geometry.js";
import type { EmitterFix } from "./api.js";
import { isOnEdge, type Scene } from "./scene.js";
import { type Cost, valleysOf } from "./search.js";
import {
  precisionOf,
  sensorCovariance,
  weigh,
  weightedProducts,
  type Weights,
  withoutLevel,
} from "./sensors.js";

export type SearchMethod = "nlsr" | "nlsd" | "nlswd" | "nlsad" | "mler" | "range-ls";

interface Estimator {
  readonly cost: Cost;
  /** The weights that it gives the errors in dB near a position, and its estimate of the power there. */
  near(positionM: Point): { weights: Weights; powerDbm: number | null };
}

const weightsOf = (size: number, entry: (i: number, j: number) => number): Weights =>
  Array.from({ length: size }, (_, i) => new Float64Array(size).map((_, j) => entry(i, j)));

const diagonalOf = (values: ArrayLike<number>) =>
  weightsOf(values.length, (i, j) => (i === j ? values[i] : 0));

/** The weights of Σ w (e_i − e_j)² over pairs. */
function overPairs(size: number, weightOf: (i: number, j: number) => number): Weights {
  const weights = weightsOf(size, (i, j) => (i === j ? 0 : -weightOf(i, j)));
  weights.forEach((row, i) => (row[i] = -row.reduce((sum, value) => sum + value, 0)));
  return weights;
}

function methodWeights(
  { sensors: { count }, sigmasDb, channel }: Scene,
  method: SearchMethod,
  covariance: Matrix,
): Weights {
  if (method === "nlsr") return diagonalOf(covariance.map((row, i) => (sigmasDb ? 1 / row[i] : 1)));
  if (method === "nlsd") return overPairs(count, () => 1);
  if (!sigmasDb || method === "nlsad") needed(channel.correlation, "correlation", method);
  const correlationOf = (i: number, j: number) =>
    covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]);
  if (method === "nlsad") return overPairs(count, (i, j) => Math.max(0, correlationOf(i, j)));
  const { weights } = precisionOf(sigmasDb ? covariance : scaled(covariance, 1 / covariance[0][0]));
  if (method === "mler") return weights;
  return overPairs(count, (i, j) =>
    sigmasDb
      ? 1 / (covariance[i][i] + covariance[j][j] - 2 * covariance[i][j])
      : 1 / (1 - correlationOf(i, j)),
  );
}

/** Each reading plus its loss: what that sensor takes the power to be. */
function levelsFrom({ sensors, rssDbm, channel }: Scene, loss: Loss) {
  const levels = new Float64Array(sensors.count);
  return (xM: number, yM: number) => {
    sensors.lossesDb(loss, xM, yM, levels);
    const baseDbm = channel.powerDbm ?? levels[0] + rssDbm[0];
    for (let i = 0; i < levels.length; i++) levels[i] += rssDbm[i] - baseDbm;
    return { levels, baseDbm };
  };
}

function formOf(weights: Weights, vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) {
    const row = weights[i];
    let inner = (row[i] * vector[i]) / 2;
    for (let j = 0; j < i; j++) inner += row[j] * vector[j];
    sum += 2 * inner * vector[i];
  }
  return Math.max(0, sum);
}

function quadratic(scene: Scene, loss: Loss, whole: Weights, findsPower: boolean): Estimator {
  const levelsAt = levelsFrom(scene, loss);
  const level = findsPower && scene.channel.powerDbm === null ? withoutLevel(whole) : null;
  const weights = level?.weights ?? whole;
  return {
    cost: (xM, yM) => formOf(weights, levelsAt(xM, yM).levels),
    near([xM, yM]) {
      const { levels, baseDbm } = levelsAt(xM, yM);
      return { weights, powerDbm: level ? baseDbm + dot(level.shares, levels) : scene.channel.powerDbm };
    },
  };
}

/** Equation 2.8. An unknown power scales all ranges alike, so its best value has a closed form. */
function onRanges({ sensors, rssDbm, channel }: Scene, loss: Loss): Estimator {
  if (channel.powerDbm === null && channel.exponent === null)
    throw new InputError("range-ls needs a path loss with one slope, or the power.");
  const guessDbm = channel.powerDbm ?? rssDbm[0] + loss.at(sensors.sizeM);
  const rangesM = rssDbm.map((dbm) => loss.distanceAt(guessDbm - dbm));
  const fitAt = (xM: number, yM: number) => {
    const distancesM = rangesM.map((_, sensor) => sensors.distanceM(sensor, xM, yM));
    return {
      distancesM,
      scale: channel.powerDbm === null ? dot(rangesM, distancesM) / dot(rangesM, rangesM) : 1,
    };
  };
  return {
    cost(xM, yM) {
      const { distancesM, scale } = fitAt(xM, yM);
      return distancesM.reduce((sum, distanceM, i) => sum + (scale * rangesM[i] - distanceM) ** 2, 0);
    },
    near([xM, yM]) {
      const { distancesM, scale } = fitAt(xM, yM);
      const weights = diagonalOf(distancesM.map((distanceM) => distanceM ** 2));
      return channel.powerDbm === null
        ? {
            weights: withoutLevel(weights).weights,
            powerDbm: guessDbm + 10 * Number(channel.exponent) * Math.log10(scale),
          }
        : { weights, powerDbm: channel.powerDbm };
    },
  };
}

/** The covariance of an estimate that weighs errors of one covariance with other weights. */
function sandwich(weights: Weights, covariance: Matrix, gradients: Float64Array[]): Matrix | null {
  const curvature = weightedProducts(weights, gradients);
  const bread = isFlattened(curvature) ? null : inverseOf(curvature);
  const filling = weightedProducts(
    covariance.map((row) => Float64Array.from(row)),
    gradients.map((gradient) => weigh(weights, gradient)),
  );
  return bread && productOf(productOf(bread, filling), bread);
}

export function searchFix(scene: Scene, method: SearchMethod): EmitterFix {
  const { sensors, channel, sigmasDb, region } = scene;
  const loss = needed(channel.loss, "exponent", method);
  const covariance = sensorCovariance(sensors, channel, sigmasDb);
  const onDifferences = ["nlsd", "nlswd", "nlsad"].includes(method);
  const estimator =
    method === "range-ls"
      ? onRanges(scene, loss)
      : quadratic(scene, loss, methodWeights(scene, method, covariance), !onDifferences);
  const [best, ...others] = valleysOf(scene, estimator.cost);
  const { positionM } = best;
  const { weights, powerDbm } = estimator.near(positionM);

  // Fits are judged by plain squares, whatever the method: they need no inverse, and their mean is known.
  const usesPower = channel.powerDbm !== null && !onDifferences;
  const identity = diagonalOf(scene.rssDbm.map(() => 1));
  const plain = usesPower ? identity : withoutLevel(identity).weights;
  const levelsAt = levelsFrom(scene, loss);
  const squaresAt = ([xM, yM]: Point) => formOf(plain, levelsAt(xM, yM).levels);
  const [readings, freedom] = [0, 2].map((used) => sensors.count - used - (usesPower ? 0 : 1));
  const variance = plain.reduce((sum, row, i) => sum + dot(row, covariance[i]), 0) / readings;
  const isSpreadKnown = sigmasDb !== null || channel.sigmaDb !== null;
  const scale = isSpreadKnown ? 1 : freedom > 0 ? squaresAt(positionM) / freedom / variance : null;
  const widening = isSpreadKnown ? 1 : wideningFor(freedom);
  const shape = sandwich(weights, covariance, sensors.gradients(loss, positionM));
  const covarianceM2 = shape && scale !== null ? scaled(shape, scale * widening) : null;

  const precision = covarianceM2 && inverseOf(covarianceM2);
  const rival = others.find(({ positionM: other }) => {
    const offset = other.map((value, k) => value - positionM[k]);
    const isApart =
      distanceBetween(other, positionM) > 1e-3 * sensors.sizeM &&
      (!precision || quadraticForm(precision, offset) > RADIUS_SQUARED);
    return isApart && squaresAt(other) - squaresAt(positionM) < 2 * variance * (scale ?? 0) + 1e-6;
  });
  return {
    ...fixOf(
      positionM,
      covarianceM2,
      flagsWhere({
        "mirror-ambiguity": rival !== undefined,
        "on-edge": isOnEdge(region, positionM),
        "weak-data":
          freedom < 1 || (covarianceM2 !== null && traceOf(covarianceM2) > (sensors.sizeM / 2) ** 2),
        "singular-geometry": shape === null,
        "not-converged": !best.converged,
      }),
    ),
    alternativeM: rival?.positionM ?? null,
    powerDbm,
    exponent: channel.exponent,
    sigmaDb: isSpreadKnown ? totalSpreadDb(channel) : scale && Math.sqrt(scale),
    outliers: [],
    cost: best.cost,
    converged: best.converged,
  };
}
