import { freshSeed, type Point, randomStreams, type Seed } from "@shadowfield/core";
import { fieldError, isList, objectField, requireNumber } from "@shadowfield/core/parts";
import type { FromModel, Points, ShadowingOptions, SinusoidMethod } from "./api.js";
import { dimensionsField, shadowingFields, sinusoidFields, stepField, withFieldModel } from "./options.js";
import { readPoint, readPoints } from "./points.js";
import { withSpreads } from "./shadow-field.js";
import { drawWaves, shuffled } from "./sinusoids/frequencies.js";
import { sumOfWaves } from "./sinusoids/sinusoid-field.js";
import { spreadsOf, stationaryModel } from "./stationary.js";

/** A field that also changes in time. */
export interface EvolvingOptions extends ShadowingOptions, Omit<SinusoidMethod, "method"> {
  /** The lag at which the correlation at one spot is 1/e. It falls exponentially. */
  readonly decorrelationS: number;
  /** Default 2. */
  readonly dimensions?: 2 | 3;
}

/** Shadowing as a function of position and time, in any order of either. A nugget is independent in both. */
export interface EvolvingField {
  readonly seed: Seed;
  readonly dimensions: 2 | 3;
  /** The shadowing in dB at a position and a time. */
  at(pointM: Point, timeS: number): number;
  /** At one time, or at a time for each point. */
  sample(pointsM: Points, timesS: number | ArrayLike<number>): Float64Array;
  /** The exact covariance over seeds, in dB². */
  covariance(firstM: Point, firstS: number, secondM: Point, secondS: number): number;
  readonly warnings: readonly string[];
}

const optionsField = objectField({
  ...shadowingFields,
  ...sinusoidFields,
  decorrelationS: stepField,
  dimensions: dimensionsField,
});

const TIMES = { min: -1e11, max: 1e11 };

/**
 * Shadowing whose correlation is the model's in space times an exponential in time.
 * @example
 * const correlation = { kind: "exponential", decorrelationM: 50 };
 * evolvingField({ correlation, sigmaDb: 8, decorrelationS: 30, seed: 1 }).at([120, -40], 12.5);
 */
export function evolvingField(options: EvolvingOptions | FromModel<EvolvingOptions>): EvolvingField {
  const settings = optionsField.read(withFieldModel(options), "");
  const { correlation, sigmaDb, nuggetDb, decorrelationS, dimensions, repair } = settings;
  const seed = settings.seed ?? freshSeed();
  const stationary = stationaryModel(correlation, dimensions, repair);
  const random = randomStreams(seed, "evolving").at(0);
  const { waves, warnings } = drawWaves(stationary, dimensions, settings, random);
  // The spectrum of an exponential on a line is Cauchy's law. Its strata are paired with those in space at random.
  const strata = shuffled([...waves.keys()], random);
  const turnsPerSecond = (n: number) =>
    Math.tan(Math.PI * ((strata[n] + random.uniform()) / waves.length - 0.5)) /
    (2 * Math.PI * decorrelationS);
  const sum = sumOfWaves(
    waves.map(({ frequency, power }, n) => ({ frequency: [...frequency, turnsPerSecond(n)], power })),
    random,
  );
  const covariance = (a: Float64Array, b: Float64Array) =>
    stationary.between(a.subarray(0, dimensions), b.subarray(0, dimensions)) *
    Math.exp(-Math.abs(a[dimensions] - b[dimensions]) / decorrelationS);
  const field = withSpreads(
    { sample: sum.at, covariance, warnings },
    dimensions + 1,
    spreadsOf(stationary, sigmaDb, nuggetDb),
    seed,
  );

  const eventAt = (name: string, point: Point, timeS: number) =>
    Float64Array.of(...readPoint(`${name}M`, point, dimensions), requireNumber("The time", timeS, TIMES));
  function sample(pointsM: Points, timesS: number | ArrayLike<number>): Float64Array {
    const coordinates = readPoints("pointsM", pointsM, dimensions);
    const count = coordinates.length / dimensions;
    if (isList(timesS) && timesS.length !== count)
      throw fieldError(
        "timesS",
        `must be one number, or one for each of the ${count} points, but holds ${timesS.length}.`,
      );
    const events = new Float64Array(count * (dimensions + 1));
    for (let i = 0; i < count; i++) {
      for (let axis = 0; axis < dimensions; axis++)
        events[i * (dimensions + 1) + axis] = coordinates[i * dimensions + axis];
      events[i * (dimensions + 1) + dimensions] = requireNumber(
        "timesS",
        isList(timesS) ? timesS[i] : timesS,
        TIMES,
      );
    }
    return field.sample(events);
  }
  return Object.freeze({
    seed,
    dimensions,
    at: (pointM, timeS) => field.sample(eventAt("point", pointM, timeS))[0],
    sample,
    covariance: (firstM, firstS, secondM, secondS) =>
      field.covariance(eventAt("first", firstM, firstS), eventAt("second", secondM, secondS)),
    warnings: [...stationary.warnings, ...warnings],
  } satisfies EvolvingField);
}
