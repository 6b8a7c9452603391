export {
  type FitDetails,
  type FittedKind,
  type Interval,
  MODEL_FORMAT_VERSION,
  modelFile,
  type OutdoorModel,
  parseModel,
  type StoredModel,
  type Transmitter,
  type Validation,
} from "@shadowfield/model";
export { type AngleBin, type AngleCorrelation, fitAngleCorrelation } from "./across.js";
export type { ChannelModel, FitOptions, PredictionModel, Survey, SurveyFit, TrendOptions } from "./api.js";
export type { AuditCheck, AuditInput, AuditOptions, Finding } from "./audit/api.js";
export { auditSurvey } from "./audit/audit.js";
export { fitSurvey } from "./fit/fit-survey.js";
export { type GeometryOptions, linkGeometries, type LinkGeometry } from "./links/geometry.js";
export { fitNesh, type NeshFit, type NeshOptions } from "./links/nesh.js";
export type { MeasuredNetwork } from "./links/networks.js";
export { type Prediction, type PredictOptions, type RadioMap, radioMap } from "./predict/radio-map.js";
export { variogram, type VariogramBin, type VariogramOptions } from "./variogram.js";
