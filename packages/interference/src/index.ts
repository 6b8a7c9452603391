export type { CellsReport } from "./cells/report.js";
export { analyzeCellular } from "./cellular/analysis.js";
export type {
  BernoulliFit,
  CellularAnalysis,
  CellularAnalysisOptions,
  CellularOptions,
  CellularScenario,
  CellularSimulation,
  LevelEstimate,
  ModelCellularScenario,
} from "./cellular/api.js";
export { simulateCellular } from "./cellular/simulation.js";
export type { Reuse } from "./engine/job.js";
export type { AnnulusOptions } from "./layouts/annulus.js";
export type { Extent, Layout, LayoutBehaviour, LayoutSample } from "./layouts/api.js";
export type { LayoutJson } from "./layouts/catalogue.js";
export type { ClusteredOptions } from "./layouts/clustered.js";
export type { FixedOptions } from "./layouts/fixed.js";
export type { GaussianClusterOptions, ScatterOptions } from "./layouts/gaussian-cluster.js";
export type { PolygonOptions } from "./layouts/polygon.js";
export type { RectangleOptions } from "./layouts/rectangle.js";
export { type InterferenceMoments, interferenceMoments } from "./moments/moments.js";
export { aggregateInterference } from "./run/aggregate.js";
export type { InterferenceOptions, Matching, InterferenceMethod } from "./run/options.js";
export type {
  Exceedance,
  ExtrapolationReport,
  GridReport,
  IndependentAnswer,
  InterferenceDistribution,
  InterferenceResult,
  LognormalReport,
  InterferenceQuantile,
} from "./run/result.js";
export type {
  ConstantPowerOptions,
  ExponentialPowerOptions,
  LognormalPowerOptions,
  OnOffPowerOptions,
  PowerControlOptions,
  Power,
  PowerBehaviour,
  PowerJson,
} from "./scenario/power.js";
export { type ScenarioPresetId, scenarioPresets } from "./scenario/presets.js";
export {
  type ModelScenario,
  parseScenario,
  type Scenario,
  SCENARIO_FORMAT_VERSION,
  type ScenarioInput,
  scenarioSchema,
} from "./scenario/scenario.js";
export type { AreaShare, DeviceShare, InterferenceShares, Share } from "./shares/api.js";
