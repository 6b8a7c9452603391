import { InputError } from "@shadowfield/core";
import { describeValue, fieldTypeError, suggestName } from "@shadowfield/core/parts";
import type { CorrelationModel, DistanceModel, PathPair } from "./api.js";
import { factsOf } from "./define.js";
import { pairOf } from "./path-pair.js";

const SIGNATURE =
  "It is called with one object, as in ({ distanceM, angleDeg, ratioDb }) => Math.exp(-distanceM / 20).";

/**
 * A comparison with a misspelt field, or with the whole object, is merely false. The function would then be constant,
 * and pass every check.
 */
function requireSignature(model: CorrelationModel, path: string): void {
  let problem =
    model.between.length > 1 ? `takes ${model.between.length} arguments. ${SIGNATURE}` : undefined;
  const watched = (pair: PathPair) =>
    new Proxy(pair, {
      get(target, key) {
        if (key === Symbol.toPrimitive) problem ??= `uses its argument as a number. ${SIGNATURE}`;
        else if (typeof key === "string" && !(key in target) && key !== "toJSON")
          problem ??= `reads "${key}", which a pair of paths lacks. ${suggestName(key, Object.keys(target))}`;
        return Reflect.get(target, key);
      },
    });
  for (const xM of [101, 10_000]) {
    try {
      const value: unknown = model.between(watched(pairOf([100, 0], [xM, 1])));
      if (typeof value !== "number") problem ??= `returns ${describeValue(value)}, where a number belongs.`;
    } catch {
      // A model may be undefined for some paths.
    }
  }
  if (problem) throw new InputError(`The function of ${path || "the model"} ${problem}`);
}

/** A user's function or object as a model, or undefined for what must be JSON. */
export function ownModel(value: unknown, path: string): CorrelationModel | undefined {
  if (typeof value === "function" && "about" in value)
    throw fieldTypeError(path || "The model", `is a kind of model. Call it with its parameters to get one.`);
  const given = (typeof value === "function" ? { between: value } : value) as Partial<DistanceModel> | null;
  const { between, at } = given ?? {};
  if (!given || Array.isArray(given) || typeof given !== "object") return undefined;
  const kind = typeof given.kind === "string" ? given.kind : "custom";
  if (typeof between === "function") {
    const model = (
      given.kind === kind ? given : { kind, edges: given.edges, between: between.bind(given) }
    ) as DistanceModel;
    const facts = factsOf(model);
    if (!facts) requireSignature(model, path);
    // A copy of a built-in model with its `at` replaced means the replacement.
    if (!facts || at === facts.at) return model;
  }
  if (typeof at !== "function") return undefined;
  const model: DistanceModel = {
    kind,
    at: at.bind(given),
    between: ({ distanceM }) => at.call(given, distanceM),
  };
  requireSignature(model, path);
  return model;
}
