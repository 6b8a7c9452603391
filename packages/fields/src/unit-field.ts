import type { Seed } from "@shadowfield/core";
import { filteredField } from "./filtered/filtered-field.js";
import type { MethodSettings } from "./options.js";
import { sinusoidField } from "./sinusoids/sinusoid-field.js";
import type { Stationary } from "./stationary.js";

/** A field of unit variance, which takes checked coordinates. */
export interface UnitField {
  sample(coordinates: Float64Array): Float64Array;
  covariance(first: Float64Array, second: Float64Array): number;
  readonly warnings: readonly string[];
}

/** A field of unit variance, by the method that the settings name. */
export function unitField(
  stationary: Stationary,
  dimensions: 2 | 3,
  method: MethodSettings,
  seed: Seed,
): UnitField {
  return method.method === "filtered"
    ? filteredField(stationary, dimensions, method, seed)
    : sinusoidField(stationary, dimensions, method, seed);
}
