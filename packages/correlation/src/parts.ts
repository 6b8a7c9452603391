// What shadowfield's other packages and its command are built from. Users should not import it.
export { correlationField, isBuiltIn } from "./catalogue.js";
export { knownFeasibility } from "./check/check-model.js";
export { decorrelationOf } from "./decorrelation.js";
export { modelShape, type ModelShape } from "./shape.js";
