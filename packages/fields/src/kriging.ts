import { listField, numberField, type Point, randomStreams, withDefault } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { conditionOn } from "@shadowfield/kriging/parts";
import type { WithModel } from "@shadowfield/model";
import { withModelShadowing } from "@shadowfield/model/parts";
import type { Points, ShadowField, ShadowingOptions } from "./api.js";
import { dimensionsField, shadowingFields, spreadField } from "./options.js";
import { pointsIn, readPoint, readPoints } from "./points.js";
import { fastCovarianceOf, publicField } from "./shadow-field.js";
import { spreadsOf, stationaryModel } from "./stationary.js";

/** Measured shadowing: readings less the path loss. Up to 10000. */
export interface Measurements {
  /** Where it was measured. */
  readonly pointsM: Points;
  /** The shadowing measured at each point. */
  readonly valuesDb: ArrayLike<number>;
  /** The spread of each reading's own noise. At the default, 0, the result passes through every reading. */
  readonly nuggetDb?: number;
}

/** A model and its measurements. */
export interface KrigingOptions extends Omit<ShadowingOptions, "seed">, Measurements {
  /** Default 2. */
  readonly dimensions?: 2 | 3;
}

/** What the measurements say about the correlated shadowing. A new reading has the nugget on top. */
export interface Kriging {
  /** The mean is smoother than any real shadowing; {@link conditionField} draws a sample. */
  predict(pointsM: Points): { readonly meanDb: Float64Array; readonly sdDb: Float64Array };
  /** Of the errors at two points, in dB². */
  covariance(firstM: Point, secondM: Point): number;
  readonly warnings: readonly string[];
}

const measurementFields = {
  pointsM: { read: (value: unknown) => value as Points, schema: {} },
  valuesDb: listField(numberField()),
  nuggetDb: withDefault(spreadField, 0),
};

const { correlation, sigmaDb, repair } = shadowingFields;
const krigingField = objectField({
  correlation,
  sigmaDb,
  repair,
  ...measurementFields,
  dimensions: dimensionsField,
});

/**
 * Simple kriging of shadowing, whose mean is 0.
 * @example
 * const correlation = { kind: "exponential", decorrelationM: 20 };
 * kriging({ correlation, sigmaDb: 8, pointsM: [[0, 0], [30, 0]], valuesDb: [5, -3] }).predict([[15, 10]]);
 */
export function kriging(options: KrigingOptions | WithModel<KrigingOptions>): Kriging {
  const settings = krigingField.read(withModelShadowing(options), "");
  const { dimensions, valuesDb } = settings;
  const stationary = stationaryModel(settings.correlation, dimensions, settings.repair);
  const { correlatedDb, whiteDb } = spreadsOf(stationary, settings.sigmaDb, settings.nuggetDb);
  const listOf = (points: Points) => pointsIn(readPoints("pointsM", points, dimensions), dimensions);
  const known = conditionOn<Point>(
    (a, b) => correlatedDb ** 2 * stationary.between(a, b),
    listOf(settings.pointsM),
    valuesDb,
    whiteDb,
  );
  const meanAt = known.predictor(valuesDb);
  return Object.freeze({
    predict(pointsM) {
      const points = listOf(pointsM);
      return { meanDb: Float64Array.from(points, meanAt), sdDb: known.variances(points).map(Math.sqrt) };
    },
    covariance: (firstM, secondM) =>
      known.covariance(
        [...readPoint("firstM", firstM, dimensions)],
        [...readPoint("secondM", secondM, dimensions)],
      ),
    warnings: stationary.warnings,
  } satisfies Kriging);
}

/**
 * A sample that agrees with the measurements and is as rough as the field elsewhere. Over seeds it has the mean and
 * covariance of {@link kriging}; its `covariance` is about that mean.
 * @example
 * const correlation = { kind: "exponential", decorrelationM: 20 };
 * conditionField(shadowField({ correlation, sigmaDb: 8, seed: 1 }), { pointsM: [[0, 0]], valuesDb: [5] }).at([0, 0]); // 5
 */
export function conditionField(field: ShadowField, measurements: Measurements): ShadowField {
  const { pointsM, valuesDb, nuggetDb } = objectField(measurementFields).read(measurements, "");
  const { dimensions, seed, warnings } = field;
  const measured = readPoints("pointsM", pointsM, dimensions);
  const rows = (coordinates: Float64Array) =>
    Array.from({ length: coordinates.length / dimensions }, (_, i) =>
      coordinates.subarray(i * dimensions, (i + 1) * dimensions),
    );
  const known = conditionOn(fastCovarianceOf(field), rows(measured), valuesDb, nuggetDb);
  const noise = randomStreams(seed, "measurement noise").at(0);
  const correctionAt = known.predictor(
    field.sample(measured).map((value, i) => valuesDb[i] - value - nuggetDb * noise.normal()),
  );
  function sample(coordinates: Float64Array): Float64Array {
    const points = rows(coordinates);
    return field.sample(coordinates).map((value, i) => value + correctionAt(points[i]));
  }
  return publicField({ sample, covariance: known.covariance, warnings }, dimensions, seed);
}
