import { describeValue, fieldError } from "./errors.js";
import {
  childPath,
  type Field,
  type Fields,
  type JsonSchema,
  objectField,
  requireKeys,
  requireObject,
} from "./fields.js";
import { suggestName } from "./suggest.js";

/** Builds models of one kind. A model is frozen, and its JSON is `{ kind, ...parameters }`. */
export interface ModelKind<Kind extends string, Options, Behaviour> {
  (options: Options): Readonly<{ kind: Kind } & Required<Options> & Behaviour>;
  readonly kind: Kind;
  /** The JSON Schema of such a model. */
  readonly schema: JsonSchema;
  /** Builds a model from parameters of unknown quality, naming `path` in any error. */
  read(parameters: unknown, path: string): { readonly kind: Kind } & Behaviour;
}

/** The JSON form of the models that a kind, or a union of kinds, builds. */
export type ModelJson<K> = K extends { (options: infer Options): unknown; readonly kind: infer Kind }
  ? { readonly kind: Kind } & Options
  : never;

/** What makes up a kind of model. */
export interface KindDefinition<Kind extends string, Options, Behaviour> {
  /** The name in JSON, in lower case with hyphens. */
  readonly kind: Kind;
  /** One sentence for the JSON Schema. */
  readonly summary: string;
  /** A field for each parameter, which checks it and gives its default. */
  readonly parameters: Fields<Options>;
  /** Returns the model's methods. Checks that span several parameters go here; `at` gives their paths. */
  behaviour(parameters: Required<Options>, at: (name: keyof Options & string) => string): Behaviour;
}

const sources = new WeakMap<object, unknown>();

/**
 * Defines a kind of model, such as a path loss. Its checks, JSON form and schema all follow from the one definition.
 * @example
 * const linearLoss = defineKind({
 *   kind: "linear",
 *   summary: "A loss that grows with distance, as in a tunnel.",
 *   parameters: { dbPerM: numberField({ above: 0 }) },
 *   behaviour: ({ dbPerM }) => ({ lossDb: (distanceM: number) => dbPerM * distanceM }),
 * });
 * linearLoss({ dbPerM: 0.02 }).lossDb(500); // 10
 */
export function defineKind<const Kind extends string, Options, Behaviour extends object>(
  definition: KindDefinition<Kind, Options, Behaviour>,
): ModelKind<Kind, Options, Behaviour> {
  const { kind, summary, behaviour } = requireKeys("", definition, [
    "kind",
    "summary",
    "parameters",
    "behaviour",
  ]);
  const field = objectField(definition.parameters);
  function read(given: unknown, path: string) {
    const parameters = field.read(given, path);
    const json = { kind, ...parameters };
    const model = { ...json, ...behaviour(parameters, (name) => childPath(path, name)) };
    // Not enumerable, so that a copy with one method replaced does not pass for the original.
    Object.defineProperty(model, "toJSON", { value: () => json });
    sources.set(model, create);
    return Object.freeze(model);
  }
  const create = (options: Options) => read(options, "");
  const schema = {
    description: summary,
    ...field.schema,
    properties: { kind: { const: kind }, ...(field.schema.properties as object) },
    required: ["kind", ...(field.schema.required as string[])],
  };
  return Object.assign(create, { kind, schema, read });
}

/** True if `model` was built by `kind`, or by one of several, and not merely named like it. */
export function isModelOf<K extends (options: never) => unknown>(
  model: object,
  kind: K | readonly K[],
): model is ReturnType<K> & object {
  return [kind].flat().includes(sources.get(model) as never);
}

/**
 * A model: either the JSON of one of `kinds`, or any object that has the interface's method already.
 * @param method - The method that marks an object as a working model.
 */
export function modelField<Model>(
  kinds: readonly {
    readonly kind: string;
    readonly schema: JsonSchema;
    read(value: unknown, path: string): Model;
  }[],
  method: keyof Model & string,
): Field<Model> {
  const names = kinds.map(({ kind }) => kind);
  return {
    read(value, path) {
      const given = requireObject(path, value);
      if (typeof given[method] === "function") return given as Model;
      const { kind, ...parameters } = given;
      const match = kinds.find((candidate) => candidate.kind === kind);
      if (match) return match.read(parameters, path);
      const problem = kind === undefined ? "is missing" : `cannot be ${describeValue(kind)}`;
      throw fieldError(childPath(path, "kind"), `${problem}. ${suggestName(kind, names)}`);
    },
    schema: { oneOf: kinds.map(({ schema }) => schema) },
  };
}
