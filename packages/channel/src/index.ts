export { parabolicAntenna, patternAntenna, sectorAntenna } from "./antenna.js";
export type { Antenna, AntennaBehaviour, AntennaJson, BeamOptions, PatternOptions } from "./antenna.js";
export { nakagami, rayleigh, rician, weibull } from "./fading.js";
export type {
  Fading,
  FadingBehaviour,
  FadingJson,
  NakagamiOptions,
  RicianOptions,
  WeibullOptions,
} from "./fading.js";
export { logDistance, multiSlope, smoothDualSlope } from "./path-loss.js";
export type {
  LogDistanceOptions,
  MultiSlopeOptions,
  PathLoss,
  PathLossBehaviour,
  PathLossJson,
  SmoothDualSlopeOptions,
} from "./path-loss.js";
export { constantSigma, saturatingSigma } from "./sigma.js";
export type {
  ConstantSigmaOptions,
  SaturatingSigmaOptions,
  Sigma,
  SigmaBehaviour,
  SigmaJson,
} from "./sigma.js";
export { type AngleModel, angleModel, type AngleShape } from "./angle-models.js";
export { type EllipticalModel, ellipticalModel, type RaySpread, raySpread } from "./angular-spread.js";
export {
  type CloseInFit,
  type CloseInOptions,
  fitCloseIn,
  freeSpaceLossDb,
  WALL_LOSSES_DB,
} from "./close-in.js";
export { type DelayOptions, type DelayStatistics, delayStatistics, fitDelaySpread } from "./delay.js";
export {
  fadingRate,
  noiseSpreadBias,
  type RateOptions,
  spreadFromTracks,
  type TrackSpread,
} from "./fading-rate.js";
export {
  type AverageError,
  type FadingStatistics,
  fadingStatistics,
  weibullInDb,
} from "./fading-statistics.js";
export {
  averageChannelsDbm,
  channelAverageVariance,
  type ClusterOptions,
  simulateChannelAverage,
} from "./multichannel.js";
export { estimateRange, type RangeEstimate, type RangeOptions } from "./ranging.js";
export type { Line } from "./readings.js";
export {
  invertResponse,
  type NodeOffset,
  nodeOffsets,
  type Preimages,
  type DirectedReading,
} from "./receiver.js";
export { fitWithSensitivity, type SensitivityFit, type SensitivityOptions } from "./sensitivity.js";
export { fitSlopes, type SlopeFit, type SlopeOptions } from "./slopes.js";
export { calibrateSounder, type Ray, type Sounder, sounder, type SounderOptions } from "./sounder.js";
export { type Tap, type WidebandChannel, widebandChannel, type WidebandOptions } from "./wideband.js";
