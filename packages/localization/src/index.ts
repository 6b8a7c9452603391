export type { Ellipse, Fix, Flag, Region } from "./api.js";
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
export type {
  EmitterFix,
  EmitterFixes,
  EmitterMethod,
  EmitterOptions,
  EmitterSetup,
  EmittersOptions,
} from "./emitter/api.js";
export { differenceCircle, type SensorPair } from "./emitter/closed-forms.js";
export { locateEmitter, locateEmitters } from "./emitter/locate.js";
export {
  discDissimilarity,
  networkDistance,
  type NetworkDistance,
  type NetworkDistanceOptions,
  type RangeFit,
  type RangeMeasure,
} from "./graphs/network-distance.js";
export type {
  Anchor,
  NetworkCalibration,
  NetworkFix,
  NetworkMethod,
  NetworkOptions,
  NetworkReading,
  NodeFix,
  NodeId,
} from "./network/api.js";
export { locateNetwork, trilaterate, type TrilaterationOptions } from "./network/locate.js";
export type { EmitterScenario, LocalizationScenario, NetworkScenario, Scatter } from "./scenario.js";
export { type LocalizationTrial, localizationTrials } from "./trials.js";
