export {
  type FieldPath,
  InputError,
  type InputErrorOptions,
  InputTypeError,
  isInputError,
} from "./errors.js";
export {
  booleanField,
  choiceField,
  type Field,
  type Fields,
  type JsonSchema,
  listField,
  numberField,
  type NumberRange,
  orNone,
  withDefault,
} from "./fields.js";
export { defineKind, type KindDefinition, type ModelJson, type ModelKind } from "./kinds.js";
export type { OptionWording } from "./option-wording.js";
export type { Point } from "./point.js";
export type { LongRunOptions, Progress } from "./progress.js";
export { childSeed, freshSeed, randomStreams } from "./random.js";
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
