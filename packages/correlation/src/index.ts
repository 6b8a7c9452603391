export type {
  CorrelationInput,
  CorrelationModel,
  Dependence,
  Dimensions,
  DistanceModel,
  ModelDescription,
  Path,
  PathPair,
} from "./api.js";
export {
  anisotropic,
  type CorrelationJson,
  correlationKinds,
  correlationModel,
  mixture,
  nugget,
  product,
} from "./catalogue.js";
export { checkLayout, checkMatrix, type MatrixCheck } from "./check/check-matrix.js";
export {
  checkModel,
  type CheckOptions,
  type FeasibleModel,
  type FeasibleOptions,
  type ModelCheck,
  requireFeasible,
  type Verdict,
} from "./check/check-model.js";
export { dependenceOf } from "./check/dependence.js";
export { feasibleNeighbour, type Neighbour } from "./check/neighbour.js";
export { checkPlausibility, type Criterion } from "./check/plausibility.js";
export { findWitness, type Search, type SearchExtent, type SearchOptions } from "./check/search.js";
export { checkAutocorrelation, checkTheorems, type TheoremCheck } from "./check/theorems.js";
export { cosineCoefficients, hankelTransform } from "./check/transforms.js";
export type { Witness } from "./check/witness.js";
export type { AnisotropicOptions } from "./combinators/anisotropic.js";
export type { MixtureOptions } from "./combinators/mixture.js";
export type { NuggetOptions } from "./combinators/nugget.js";
export type { ProductOptions } from "./combinators/product.js";
export {
  decorrelationFromDiscDiameter,
  decorrelationFromHalfDistance,
  decorrelationFromMaternLength,
} from "./conversions.js";
export {
  type About,
  type CorrelationDefinition,
  type CorrelationKind,
  defineCorrelation,
  defineDistanceModel,
  disprovedBy,
  type Facts,
  type Feasibility,
  provedBy,
} from "./define.js";
export { correlationBetween, correlationMatrix } from "./matrix.js";
export * from "./models/index.js";
export { comparePaths, pathTo } from "./path-pair.js";
export {
  type LargeScaleParameter,
  type LargeScaleTable,
  standardPreset,
  type StandardPreset,
  type StandardPresetId,
  standardPresetIds,
} from "./presets/presets.js";
export {
  gammaMarginal,
  type GammaMarginalOptions,
  gammaShapeFor,
  type Marginal,
  type MarginalJson,
  truncatedLognormal,
  type TruncatedLognormalOptions,
} from "./sampling/marginals.js";
export type { SamplerMethod } from "./sampling/mixers.js";
export { marginalCorrelation, type MarginalCorrelation } from "./sampling/norta.js";
export type { DuplexOptions, ShadowingSamplerOptions, TimeOptions } from "./sampling/options.js";
export { shadowingSampler, type ShadowingSampler } from "./sampling/sampler.js";
export type { SaundersOptions } from "./saunders-shape.js";
export type { AngleTriangleOptions, DistanceOptions, RatioOptions } from "./shapes.js";
