// What shadowfield's other packages and its command are built from. Users should not import it.
export { type FilterWishes, latticeFilter, type LatticeFilter } from "./filtered/filter.js";
export { type Stencil, stencilAt } from "./interpolation.js";
export type { Sinusoid, SinusoidSum } from "./kernel/sinusoids.js";
export {
  dimensionsField,
  filterFields,
  methodField,
  type MethodSettings,
  shadowingFields,
  sinusoidFields,
} from "./options.js";
export { isSamePoint, readPoint } from "./points.js";
export type { BoxAxis } from "./polar/box-axis.js";
export {
  drawGridFree,
  gridFreeSampler,
  type GridFreeSampler,
  MAX_GRID_FREE_POINTS,
  type PolarPoint,
} from "./polar/grid-free.js";
export {
  drawPolarField,
  MAX_POLAR_NOISE,
  polarCellAt,
  polarGrid,
  type PolarGrid,
  type PolarGridOptions,
  polarGridSize,
  type PolarGridSize,
} from "./polar/polar-field.js";
export type { TriangleWidths } from "./polar/widths.js";
export { fastCovarianceOf } from "./shadow-field.js";
export { drawWaves, shuffled, type Wave, type WaveOptions } from "./sinusoids/frequencies.js";
export { sinusoidField, sumOfWaves } from "./sinusoids/sinusoid-field.js";
export { spreadsOf, type Stationary, stationaryModel } from "./stationary.js";
export { unitField, type UnitField } from "./unit-field.js";
