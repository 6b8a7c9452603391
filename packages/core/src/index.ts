export { describeValue, InputError, InputTypeError, isInputError, unlessRefused } from "./errors.js";
export {
  booleanField,
  choiceField,
  functionField,
  isList,
  listField,
  numberField,
  objectField,
  orNone,
  requireNumber,
  requireObject,
  textField,
  withDefault,
} from "./fields.js";
export type { Field, Fields, JsonSchema, NumberRange } from "./fields.js";
export { defineKind, isModelOf, modelField } from "./kinds.js";
export type { KindDefinition, ModelJson, ModelKind } from "./kinds.js";
export { longRunFields, type LongRunOptions, type Progress, type Watchers } from "./progress.js";
export { avalanche, childSeed, freshSeed, randomStreams, seedField } from "./random.js";
export type { Random, RandomStreams, Seed } from "./random.js";
export { type HashedNoise, hashedNoise } from "./hashed-noise.js";
export { lazyWasm, sharedKernel, type SharedKernel } from "./wasm.js";
export { suggestName } from "./suggest.js";
export {
  angleBetweenDeg,
  dbToLinear,
  linearToDb,
  NEPERS_PER_DB,
  toDegrees,
  toRadians,
  wrapDegrees,
} from "./units.js";
