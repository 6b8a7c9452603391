export { InputError, InputTypeError, isInputError } from "./errors.js";
export {
  booleanField,
  choiceField,
  listField,
  numberField,
  objectField,
  orNone,
  requireNumber,
  textField,
  withDefault,
} from "./fields.js";
export type { Field, Fields, JsonSchema, NumberRange } from "./fields.js";
export { defineKind } from "./kinds.js";
export type { KindDefinition, ModelJson, ModelKind } from "./kinds.js";
export type { LongRunOptions, Progress } from "./progress.js";
export { childSeed, freshSeed, randomStreams, seedField } from "./random.js";
export type { Random, RandomStreams, Seed } from "./random.js";
export {
  angleBetweenDeg,
  dbToLinear,
  linearToDb,
  NEPERS_PER_DB,
  toDegrees,
  toRadians,
  wrapDegrees,
} from "./units.js";
