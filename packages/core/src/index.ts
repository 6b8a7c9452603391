export {
  type FieldPath,
  InputError,
  type InputErrorOptions,
  InputTypeError,
  isInputError,
} from "./errors.js";
export type { JsonSchema } from "./fields.js";
export type { ModelJson, ModelKind } from "./kinds.js";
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
