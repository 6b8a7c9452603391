// What shadowfield's other packages and its command are built from. Users should not import it.
export { cached } from "./cached.js";
export { outlineOf } from "./ellipse.js";
export {
  describeValue,
  fieldError,
  fieldTypeError,
  inContext,
  ListedError,
  naming,
  unlessRefused,
} from "./errors.js";
export {
  cellField,
  functionField,
  isList,
  objectField,
  recordField,
  requireKeys,
  requireNumber,
  requireObject,
  textField,
  uncheckedField,
} from "./fields.js";
export { type HashedNoise, hashedNoise } from "./hashed-noise.js";
export { asJson, isObject, type JsonRecord, keysOf, withoutUndefined, withValue } from "./json.js";
export { isModelOf, modelField } from "./kinds.js";
export { wordingField } from "./option-wording.js";
export { longRunFields, type Watchers } from "./progress.js";
export { avalanche, seedField } from "./random.js";
export { suggestName } from "./suggest.js";
export { counted, fixed, grouped, linesText, listed, percent, significant, someOf } from "./text.js";
export { METRES_PER_NS, SPEED_OF_LIGHT } from "./units.js";
export { lazyKernel, type SharedKernel, sharedKernel } from "./wasm.js";
