import { asJson, fieldError, isObject, type JsonRecord, keysOf, withValue } from "@shadowfield/core/parts";
import {
  type CorrelationInput,
  correlationKinds,
  type CorrelationModel,
  decorrelationFromHalfDistance,
  type DistanceModel,
  type ModelDescription,
} from "@shadowfield/correlation";
import { correlationField } from "@shadowfield/correlation/parts";
import type { ChannelModel } from "./api.js";

/** What changes a correlation model. */
export interface CorrelationOverrides {
  /** Another model, or `"none"`. A kind alone keeps the decorrelation distance, and takes typical values for the rest. */
  readonly correlation?: string | CorrelationInput;
  /** Parameters of the correlation model by their paths, such as `{ nu: 1.5 }`. They apply in this order. */
  readonly correlationParameters?: Readonly<Record<string, unknown>>;
  /** Where correlation is 1/e. Without a correlation model, it makes an exponential one. */
  readonly decorrelationM?: number;
  /** Instead: where it is 1/2. */
  readonly halfDistanceM?: number;
}

/** The `decorrelationM` of a correlation model that has one at its top. */
export const decorrelationIn = (correlation: unknown) =>
  isObject(correlation) ? correlation.decorrelationM : undefined;

/** Typical parameters of a kind of correlation model. */
export const exampleOf = (kind: unknown) =>
  correlationKinds.find((entry) => entry.kind === kind)?.about.example;

/** A correlation model's JSON with these parameters set. A new kind starts from its typical ones. */
export function withParameters(json: unknown, parameters: JsonRecord): unknown {
  return Object.entries(parameters).reduce((changed, [path, value]) => {
    const keys = keysOf(path.replace(/^correlation\./, ""));
    return keys.at(-1) === "kind"
      ? withValue(changed, keys.slice(0, -1), { kind: value, ...exampleOf(value) })
      : withValue(changed, keys, value);
  }, json);
}

/** Sets the decorrelation distance, also of a model inside a nugget or a stretch. */
function withScale(json: unknown, decorrelationM: number): unknown {
  if (!isObject(json)) return json;
  if ("model" in json) return { ...json, model: withScale(json.model, decorrelationM) };
  if ("decorrelationM" in { ...exampleOf(json.kind), ...json }) return { ...json, decorrelationM };
  throw fieldError(
    "decorrelationM",
    `does not apply: the model "${json.kind}" has no single decorrelation distance. Set its own parameters.`,
  );
}

function withHalfDistance(json: unknown, halfDistanceM: number): unknown {
  let shape = correlationField.read(withScale(json, 1), "correlation");
  while ("model" in shape) shape = shape.model as CorrelationModel;
  return withScale(json, decorrelationFromHalfDistance(halfDistanceM, shape as DistanceModel));
}

/** True if the overrides leave a correlation model as it is. */
export const keepsCorrelation = (overrides: CorrelationOverrides) =>
  (overrides.correlation ??
    overrides.correlationParameters ??
    overrides.decorrelationM ??
    overrides.halfDistanceM) === undefined;

export function overriddenCorrelation(
  own: ChannelModel["correlation"],
  overrides: CorrelationOverrides,
): ChannelModel["correlation"] {
  const { correlation, correlationParameters = {}, decorrelationM, halfDistanceM } = overrides;
  if (correlation === "none") return null;
  if (keepsCorrelation(overrides)) return own;
  // A model of the user's own has no JSON to change.
  if (isObject(correlation) && keepsCorrelation({ ...overrides, correlation: undefined })) return correlation;
  const kind =
    typeof correlation === "string" ? correlation : (correlation ?? own) ? undefined : "exponential";
  let json: unknown = kind ? { kind, ...exampleOf(kind) } : asJson(correlation ?? own);
  if (kind && JSON.stringify(json).includes("decorrelationM")) {
    const keptM = decorrelationIn(own);
    const isSet = Object.keys(correlationParameters).some((path) => path.endsWith("decorrelationM"));
    if (typeof keptM === "number") json = withScale(json, keptM);
    else if ((decorrelationM ?? halfDistanceM) === undefined && !isSet)
      throw fieldError("decorrelationM", `is missing, and the model "${kind}" needs it.`);
  }
  json = withParameters(json, correlationParameters);
  if (decorrelationM !== undefined) json = withScale(json, decorrelationM);
  return (halfDistanceM === undefined ? json : withHalfDistance(json, halfDistanceM)) as ModelDescription;
}
