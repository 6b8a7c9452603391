import { InputError, listField, numberField, orNone, type Point } from "@shadowfield/core";
import { fieldError, unlessRefused } from "@shadowfield/core/parts";
import { correlationMatrix, dependenceOf, requireFeasible } from "@shadowfield/correlation";
import { cholesky, logDeterminant, solve } from "@shadowfield/linalg";
import { dot } from "@shadowfield/numerics/parts";
import { type Matrix, squareOf } from "../algebra/small.js";
import type { Channel, Loss } from "../channel.js";
import { boxOf, dimensionsOf, mirrorOf, positionField } from "../geometry.js";

/** Their covariance is dense, and is inverted. */
const MAX_SENSORS = 2000;

export const sensorFields = {
  sensorsM: listField(positionField, { min: 1 }),
  heightM: orNone(numberField()),
  sigmasDb: orNone(listField(numberField({ above: 0, max: 100 }))),
};

/** Sensors as an emitter sees them. */
export class Sensors {
  readonly count: number;
  /** The diagonal of the bounding box of all sensors, those without a reading too, or 1 m if that is a point. */
  readonly sizeM: number;
  private readonly xs: Float64Array;
  private readonly ys: Float64Array;
  private readonly heightSquares: Float64Array;

  constructor(
    readonly positionsM: readonly Point[],
    heightM: number | null,
    sizeM?: number,
  ) {
    this.count = positionsM.length;
    if (this.count > MAX_SENSORS)
      throw new InputError(
        `${this.count} sensors are more than the limit of ${MAX_SENSORS}. Average those that are near each other.`,
      );
    if (dimensionsOf(positionsM, "the sensors") < 3 && heightM !== null)
      throw fieldError("heightM", "needs the heights of the sensors. Add them, or leave it out.");
    const { minXM, maxXM, minYM, maxYM } = boxOf(positionsM);
    this.sizeM = sizeM ?? (Math.hypot(maxXM - minXM, maxYM - minYM) || 1);
    [this.xs, this.ys] = [0, 1].map((k) => Float64Array.from(positionsM, (position) => position[k]));
    this.heightSquares = Float64Array.from(positionsM, ([, , zM]) =>
      heightM === null ? 0 : (zM - heightM) ** 2,
    );
  }

  /** Never quite 0, where the loss has no value. */
  distanceM(sensor: number, xM: number, yM: number): number {
    const dx = xM - this.xs[sensor];
    const dy = yM - this.ys[sensor];
    return Math.max(Math.sqrt(dx * dx + dy * dy + this.heightSquares[sensor]), 1e-9 * this.sizeM);
  }

  /** The line nearest the sensors, seen from above. An emitter and its image in it give them similar readings. */
  mirror() {
    return mirrorOf(this.positionsM.map(([xM, yM]) => [xM, yM]));
  }

  isOnOne([xM, yM]: Point): boolean {
    return this.xs.some((_, sensor) => this.distanceM(sensor, xM, yM) <= 1e-9 * this.sizeM);
  }

  lossesDb(
    loss: Loss,
    xM: number,
    yM: number,
    into: Float64Array = new Float64Array(this.count),
  ): Float64Array {
    for (let sensor = 0; sensor < this.count; sensor++)
      into[sensor] = loss.at(this.distanceM(sensor, xM, yM));
    return into;
  }

  /** The derivatives of the mean readings by the emitter's x and y. */
  gradients(loss: Loss, [xM, yM]: Point): Float64Array[] {
    const rates = this.xs.map((_, sensor) => {
      const distanceM = this.distanceM(sensor, xM, yM);
      return loss.slopeAt(distanceM) / distanceM ** 2;
    });
    return [this.xs.map((x, i) => (x - xM) * rates[i]), this.ys.map((y, i) => (y - yM) * rates[i])];
  }

  /** Returns a list of one value for each sensor. */
  each<T extends readonly unknown[] | null>(name: string, values: T): T {
    if (values === null || values.length === this.count) return values;
    throw fieldError(name, `holds ${values.length} values, but there are ${this.count} sensors.`);
  }
}

/** The correlation of the sensors' shadowing, which must not depend on where the emitter is. */
export function sensorCorrelation({ positionsM, count }: Sensors, { correlation }: Channel): Matrix {
  if (!correlation) return squareOf(count, (i, j) => Number(i === j));
  if (!["nothing", "distance", "offset"].includes(dependenceOf(correlation)))
    throw new InputError(
      `The model "${correlation.kind}" depends on where the emitter is. Use a model of distance, such as "exponential".`,
    );
  const flat = positionsM.map(([xM, yM]) => [xM, yM]);
  return correlationMatrix(requireFeasible(correlation).model, flat);
}

/** In dB². Where the spread is unknown it is taken as 1 dB. */
export function sensorCovariance(
  sensors: Sensors,
  channel: Channel,
  sigmasDb: readonly number[] | null,
): Matrix {
  const correlation = sensorCorrelation(sensors, channel);
  const spreads = sensors.each("sigmasDb", sigmasDb) ?? correlation.map(() => channel.sigmaDb ?? 1);
  const nuggetDb = sigmasDb === null && channel.sigmaDb === null ? 0 : channel.nuggetDb;
  return squareOf(
    sensors.count,
    (i, j) => spreads[i] * spreads[j] * correlation[i][j] + (i === j ? nuggetDb ** 2 : 0),
  );
}

/** A symmetric matrix of weights W, for costs of the form eᵀ W e. */
export type Weights = readonly Float64Array[];

export const weigh = (weights: Weights, vector: ArrayLike<number>) =>
  Float64Array.from(weights, (row) => dot(row, vector));

export function precisionOf(covariance: Matrix): { weights: Weights; logDeterminant: number } {
  const factor = unlessRefused(() => cholesky(covariance));
  if (!factor)
    throw new InputError(
      "Some sensors have the same shadowing, as two on one spot do, so their covariance is singular. Add a nugget, or average them.",
    );
  return {
    weights: solve(
      factor,
      squareOf(covariance.length, (i, j) => Number(i === j)),
    ),
    logDeterminant: logDeterminant(factor),
  };
}

/** The weights that remain once the best common level is taken out, and each reading's share in that level. */
export function withoutLevel(weights: Weights): { weights: Weights; shares: Float64Array; total: number } {
  const sums = Float64Array.from(weights, (row) => row.reduce((sum, value) => sum + value, 0));
  const total = sums.reduce((sum, value) => sum + value, 0);
  return {
    weights: weights.map((row, i) => row.map((value, j) => value - (sums[i] * sums[j]) / total)),
    shares: sums.map((value) => value / total),
    total,
  };
}

/** Gᵀ W G for the columns of G. */
export function weightedProducts(weights: Weights, columns: readonly Float64Array[]): number[][] {
  const weighed = columns.map((column) => weigh(weights, column));
  return squareOf(columns.length, (i, j) => dot(columns[Math.min(i, j)], weighed[Math.max(i, j)]));
}
