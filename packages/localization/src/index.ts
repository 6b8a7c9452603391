export type { Ellipse, Fix, Flag, Position, Region } from "./api.js";
export { errorEllipse } from "./ellipse.js";
export { type ErrorSummary, positionErrors, type PositionErrors } from "./accuracy.js";
export type {
  EmitterBound,
  EmitterBoundAt,
  EmitterBoundOptions,
  NetworkBound,
  NetworkBoundOptions,
  Nuisance,
  PositionBound,
  SensorOptions,
} from "./bounds/api.js";
export {
  type Dilution,
  dilutionOfPrecision,
  lineBound,
  type LineNetwork,
  offsetBound,
  type OffsetNetwork,
} from "./bounds/closed-forms.js";
export { emitterBound } from "./bounds/emitter.js";
export { networkBound } from "./bounds/network.js";
export type { RssChannel } from "./channel.js";
export {
  type DelayProfile,
  leadingEdgeDelay,
  type OneWayTiming,
  rangeFromTiming,
  type RangingSignal,
  timingNoiseLimit,
  type TwoWayTiming,
} from "./measurements.js";
export type {
  Fingerprint,
  FingerprintCalibration,
  FingerprintFix,
  FingerprintLocator,
  FingerprintMethod,
  FingerprintMetric,
  FingerprintOptions,
  FingerprintSettings,
  FingerprintSurvey,
  KernelSubset,
} from "./fingerprint/api.js";
export { fingerprintLocator } from "./fingerprint/locator.js";
