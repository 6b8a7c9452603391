export type { ChannelModel, StoredModel, Transmitter, WithModel } from "./api.js";
export type { CorrelationOverrides } from "./correlation-overrides.js";
export type { FitDetails, FittedKind, Interval, OutdoorModel, Validation } from "./fit-details.js";
export { MODEL_FORMAT_VERSION, modelFile, parseModel } from "./model-file.js";
export { applyOverrides, type ModelOverrides } from "./overrides.js";
export { wholeSpreadDb } from "./parameters.js";
export { type LevelRangeOptions, rangeFromLevel } from "./range.js";
