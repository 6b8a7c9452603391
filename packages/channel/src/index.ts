export { antennaField, antennaKinds, parabolicAntenna, patternAntenna, sectorAntenna } from "./antenna.js";
export type { Antenna, AntennaBehaviour, AntennaJson, BeamOptions, PatternOptions } from "./antenna.js";
export { fadingField, fadingKinds, nakagami, rayleigh, rician } from "./fading.js";
export type { Fading, FadingBehaviour, FadingJson, NakagamiOptions, RicianOptions } from "./fading.js";
export { logDistance, pathLossField, pathLossKinds, smoothDualSlope } from "./path-loss.js";
export type {
  LogDistanceOptions,
  PathLoss,
  PathLossBehaviour,
  PathLossJson,
  SmoothDualSlopeOptions,
} from "./path-loss.js";
export { constantSigma, saturatingSigma, sigmaField, sigmaKinds, spreadField } from "./sigma.js";
export type {
  ConstantSigmaOptions,
  SaturatingSigmaOptions,
  Sigma,
  SigmaBehaviour,
  SigmaJson,
} from "./sigma.js";
