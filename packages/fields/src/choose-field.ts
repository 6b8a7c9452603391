import type { Seed } from "@shadowfield/core";
import { filteredField } from "./filtered/filtered-field.js";
import type { MethodSettings } from "./options.js";
import { sinusoidField } from "./sinusoids/sinusoid-field.js";
import type { Stationary } from "./stationary.js";
import type { UnitField } from "./unit-field.js";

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
