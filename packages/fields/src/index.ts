export type {
  FieldMethod,
  FieldOptions,
  FilteredMethod,
  FromModel,
  Interpolation,
  Points,
  ShadowField,
  ShadowingOptions,
  SinusoidMethod,
} from "./api.js";
export { evolvingField, type EvolvingField, type EvolvingOptions } from "./evolving.js";
export type { FieldSet } from "./field-set.js";
export { mendoKernel } from "./filtered/filter.js";
export { mapField, type MapReading, sampleGrid } from "./grid/map-field.js";
export {
  type Grid,
  type MapOptions,
  mapSampler,
  type MapSampler,
  type ShadowMap,
} from "./grid/map-sampler.js";
export { conditionField, kriging, type Kriging, type KrigingOptions, type Measurements } from "./kriging.js";
export { largeScaleFields, type LargeScaleFields, type LargeScaleOptions } from "./large-scale.js";
export {
  type Route,
  routePoints,
  type RoutePoints,
  type RouteSpacing,
  type TrackOptions,
  trackShadowing,
} from "./route.js";
export { shadowField } from "./shadow-field.js";
export { siteFields, type SiteOptions } from "./sites.js";
