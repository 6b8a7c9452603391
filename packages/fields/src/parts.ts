// What shadowfield's other packages and its command are built from. Users should not import it.
export { latticeFilter, type LatticeFilter } from "./filtered/filter.js";
export { stencilAt } from "./interpolation.js";
export {
  dimensionsField,
  filterFields,
  methodField,
  type MethodSettings,
  shadowingFields,
  sinusoidFields,
} from "./options.js";
export { isSamePoint, readPoint } from "./points.js";
export { fastCovarianceOf } from "./shadow-field.js";
export { drawWaves, shuffled, type WaveOptions } from "./sinusoids/frequencies.js";
export { sinusoidField, sumOfWaves } from "./sinusoids/sinusoid-field.js";
export { spreadsOf, type Stationary, stationaryModel } from "./stationary.js";
export { unitField } from "./choose-field.js";
export type { UnitField } from "./unit-field.js";
