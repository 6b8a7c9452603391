import {
  choiceField,
  type Field,
  listField,
  type LongRunOptions,
  numberField,
  type Point,
  withDefault,
} from "@shadowfield/core";
import { fieldError, functionField, longRunFields, objectField } from "@shadowfield/core/parts";
import { squareBetween } from "./geometry.js";
import type { Site } from "./sites.js";
import { krigeSites } from "./universal.js";

/** Measurements of a stationary Gaussian field about a trend. */
export interface KrigeOptions {
  /** Where each was taken, in the plane or in space. */
  readonly pointsM: readonly Point[];
  /** What was measured there. */
  readonly valuesDb: ArrayLike<number>;
  /** The correlation of the field at a distance. It must be positive definite, as `checkModel` of `@shadowfield/correlation` tells. */
  readonly correlationAt: (distanceM: number) => number;
  /** The spread of the field. */
  readonly sigmaDb: number;
  /** The spread of each reading's own error. Default 0; a variance of 10⁻⁵ of the field's always stays, to keep the system solvable. */
  readonly nuggetDb?: number;
  /**
   * `"zero"` is simple kriging, and `"constant"`, the default, ordinary kriging. A function makes it universal: it gives a
   * point's features, whose slopes are fitted beside a constant.
   */
  readonly trend?: "zero" | "constant" | ((pointM: Point) => readonly number[]);
}

/** What the measurements say of the field anywhere. */
export interface KrigedField {
  /** At each point: the best linear prediction, the trend alone, and the spread of a new reading, the trend's uncertainty included. */
  predict(
    pointsM: readonly Point[],
    options?: LongRunOptions,
  ): Record<"meanDb" | "trendDb" | "sdDb", Float64Array>;
  /** The trend's constant, by generalised least squares. */
  readonly offsetDb: number;
  /** The slope of each feature. */
  readonly slopes: readonly number[];
  /** The covariance of those. */
  readonly slopeCovariance: readonly (readonly number[])[];
}

const pointsField = listField(listField(numberField(), { min: 2, max: 3 }), { min: 1, max: 1e7 });
const trendField: Field<NonNullable<KrigeOptions["trend"]>> = {
  read: (value, path) =>
    typeof value === "function"
      ? (value as () => number[])
      : choiceField(["zero", "constant"]).read(value, path),
  schema: {},
};
const optionsField = objectField({
  pointsM: pointsField,
  valuesDb: listField(numberField()),
  correlationAt: functionField<KrigeOptions["correlationAt"]>(),
  sigmaDb: numberField({ above: 0 }),
  nuggetDb: withDefault(numberField({ min: 0 }), 0),
  trend: withDefault(trendField, "constant"),
});

/** Within a factor of two of where the correlation falls to 1/e. */
function scaleOf(correlationAt: KrigeOptions["correlationAt"]): number {
  let scaleM = 1e-6;
  while (scaleM < 1e12 && correlationAt(scaleM) > 1 / Math.E) scaleM *= 2;
  return scaleM;
}

/**
 * Kriging with any trend. It is exact up to 500 measurements. Beyond, the trend is fitted under Vecchia's
 * approximation, and from 600 on far measurements count by their local means, so a million are practical.
 * @example
 * const correlationAt = (distanceM) => Math.exp(-distanceM / 20);
 * const field = krige({ pointsM: [[0, 0], [30, 0]], valuesDb: [5, -3], correlationAt, sigmaDb: 8 });
 * field.predict([[15, 10]]).meanDb; // [1]
 */
export function krige(options: KrigeOptions): KrigedField {
  const { pointsM, valuesDb, correlationAt, sigmaDb, nuggetDb, trend } = optionsField.read(options, "");
  if (valuesDb.length !== pointsM.length)
    throw fieldError(
      "valuesDb",
      `must hold one value for each of the ${pointsM.length} points, but holds ${valuesDb.length}.`,
    );
  const featuresAt = typeof trend === "function" ? trend : () => [];
  const { length } = listField(numberField()).read(featuresAt(pointsM[0]), "The trend at the first point");
  const featuresField = listField(numberField(), { min: length, max: length });
  function siteAt(point: Point, valueDb: number): Site {
    const features = featuresField.read(featuresAt(point), `The trend at (${point.join(", ")})`);
    return { point, place: point, group: 0, count: 1, columns: [1, ...features, valueDb] };
  }
  const sites = {
    all: pointsM.map((point, i) => siteAt(point, valuesDb[i])),
    groupCount: 1,
    repeatVariance: 0,
  };
  const shape = (a: Point, b: Point) => correlationAt(Math.sqrt(squareBetween(a, b)));
  const covariance = {
    sill: sigmaDb ** 2,
    shape,
    nuggetVariance: nuggetDb ** 2,
    scaleM: scaleOf(correlationAt),
  };
  const { regression, at } = krigeSites(sites, covariance, trend !== "zero");
  return Object.freeze({
    predict(wantedM, watchers = {}) {
      const queries = pointsField.read(wantedM, "pointsM").map((point) => siteAt(point, 0));
      const found = at(queries, objectField(longRunFields).read(watchers, ""));
      return {
        meanDb: Float64Array.from(found, ({ mean }) => mean),
        trendDb: Float64Array.from(found, ({ trend }) => trend),
        sdDb: Float64Array.from(found, ({ variance }) => Math.sqrt(variance)),
      };
    },
    offsetDb: regression.offsets[0],
    slopes: regression.slopes,
    slopeCovariance: regression.slopeCovariance,
  } satisfies KrigedField);
}
