// What shadowfield's other packages and its command are built from. Users should not import it.
export { describeValue, unlessRefused } from "./errors.js";
export {
  booleanField,
  choiceField,
  type Field,
  type Fields,
  functionField,
  isList,
  listField,
  numberField,
  type NumberRange,
  objectField,
  orNone,
  requireNumber,
  requireObject,
  textField,
  withDefault,
} from "./fields.js";
export { type HashedNoise, hashedNoise } from "./hashed-noise.js";
export { defineKind, isModelOf, type KindDefinition, modelField } from "./kinds.js";
export { longRunFields, type Watchers } from "./progress.js";
export { avalanche, seedField } from "./random.js";
export { suggestName } from "./suggest.js";
export { lazyWasm, type SharedKernel, sharedKernel } from "./wasm.js";
