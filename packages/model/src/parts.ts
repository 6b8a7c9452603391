// What shadowfield's other packages and its command are built from. Users should not import it.
export { forPrediction, withFittedCovariance } from "./as-fitted.js";
export { channelModelField } from "./checks.js";
export { exampleOf, keepsCorrelation, withParameters } from "./correlation-overrides.js";
export { MODEL_FORMAT, openPartWarnings } from "./model-file.js";
export {
  exponentOf,
  gainsOf,
  knownParts,
  linkLossOf,
  NO_CORRELATION,
  powerOf,
  shadowingOf,
  withModelShadowing,
} from "./parameters.js";
