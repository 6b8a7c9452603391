import { freshSeed, type Point, type Seed } from "@shadowfield/core";
import { hashedNoise } from "@shadowfield/core/parts";
import type { FieldOptions, FromModel, ShadowField } from "./api.js";
import { unitField } from "./choose-field.js";
import { dimensionsField, readWithMethod, shadowingFields, withFieldModel } from "./options.js";
import { isSamePoint, readPoint, readPoints } from "./points.js";
import { spreadsOf, stationaryModel } from "./stationary.js";
import type { UnitField } from "./unit-field.js";

/** Adds white noise, hashed from the coordinates, to a field of unit variance scaled to `correlatedDb`. */
export function withSpreads(
  unit: UnitField,
  axes: number,
  { correlatedDb, whiteDb }: ReturnType<typeof spreadsOf>,
  seed: Seed,
): UnitField {
  const white = whiteDb > 0 ? hashedNoise(seed, "nugget") : undefined;
  return {
    sample(coordinates) {
      const values = unit.sample(coordinates);
      for (let i = 0; i < values.length; i++)
        values[i] =
          correlatedDb * values[i] +
          (white ? whiteDb * white.normalAt(coordinates.subarray(i * axes, (i + 1) * axes)) : 0);
      return values;
    },
    covariance: (first, second) =>
      correlatedDb ** 2 * unit.covariance(first, second) + (isSamePoint(first, second) ? whiteDb ** 2 : 0),
    warnings: unit.warnings,
  };
}

const unchecked = new WeakMap<ShadowField["covariance"], UnitField["covariance"]>();

/** A field's covariance for checked coordinates. For one of ours it skips the checks, which cost more than it does. */
export function fastCovarianceOf(field: ShadowField): UnitField["covariance"] {
  return unchecked.get(field.covariance) ?? ((first, second) => field.covariance([...first], [...second]));
}

/** The public face of a field: it checks what it is asked. */
export function publicField(
  { sample, covariance, warnings }: UnitField,
  dimensions: 2 | 3,
  seed: Seed,
): ShadowField {
  const field = Object.freeze({
    seed,
    dimensions,
    at: (pointM: Point) => sample(readPoint("pointM", pointM, dimensions))[0],
    sample: (pointsM) => sample(readPoints("pointsM", pointsM, dimensions)),
    covariance: (firstM, secondM) =>
      covariance(readPoint("firstM", firstM, dimensions), readPoint("secondM", secondM, dimensions)),
    warnings,
  } satisfies ShadowField);
  unchecked.set(field.covariance, covariance);
  return field;
}

/**
 * Shadowing over the whole plane, or all of space. It stores no map, so it works as well at projected coordinates in
 * the millions, and two users on one spot always agree.
 * @throws RangeError for a model that is infeasible in that many dimensions.
 * @example
 * const field = shadowField({ correlation: { kind: "exponential", decorrelationM: 50 }, sigmaDb: 8, seed: 1 });
 * field.at([500_120.5, 4_649_776]);
 */
export function shadowField(options: FieldOptions | FromModel<FieldOptions>): ShadowField {
  const {
    correlation,
    sigmaDb,
    nuggetDb,
    dimensions,
    method,
    repair,
    seed: given,
  } = readWithMethod({ ...shadowingFields, dimensions: dimensionsField }, withFieldModel(options));
  const seed = given ?? freshSeed();
  const stationary = stationaryModel(correlation, dimensions, repair);
  const field = withSpreads(
    unitField(stationary, dimensions, method, seed),
    dimensions,
    spreadsOf(stationary, sigmaDb, nuggetDb),
    seed,
  );
  return publicField({ ...field, warnings: [...stationary.warnings, ...field.warnings] }, dimensions, seed);
}
