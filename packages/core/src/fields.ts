import { describeValue, fieldError, fieldPathOf, fieldTypeError, InputError } from "./errors.js";
import { isObject, type JsonRecord } from "./json.js";
import { suggestName } from "./suggest.js";

/** A JSON Schema (draft 7) fragment. */
export type JsonSchema = Readonly<Record<string, unknown>>;

/** One value of an options object or file: the same definition checks it and publishes its schema. */
export interface Field<T> {
  /** Returns the checked value, or throws an input error that names `path`. */
  read(value: unknown, path: string): T;
  /** The JSON Schema of the value. */
  readonly schema: JsonSchema;
  /** Stands in when the value is absent. A field without one is required. */
  readonly fallback?: T;
}

/** A field for every property of `T`. */
export type Fields<T> = { readonly [K in keyof T]-?: Field<Exclude<T[K], undefined>> };

/** The range of a number. It must be finite in any case. */
export interface NumberRange {
  /** A value must be greater than this. */
  readonly above?: number;
  /** The least value allowed. */
  readonly min?: number;
  /** A value must be less than this. */
  readonly below?: number;
  /** The largest value allowed. */
  readonly max?: number;
  /** A value must be a whole number. */
  readonly integer?: boolean;
  /** Advice to add to the message for a value out of range. */
  readonly remedy?: string;
}

/** Returns `value` if it is a finite number within `range`, and throws an input error otherwise. */
export function requireNumber(name: string, value: unknown, range: NumberRange = {}): number {
  const { above, min, below, max, integer, remedy } = range;
  if (typeof value !== "number") {
    const advice = typeof value === "string" && /\d/.test(value) ? " Write it without quotes or units." : "";
    throw fieldTypeError(name, `must be a number, but is ${describeValue(value)}.${advice}`);
  }
  const inRange =
    value > (above ?? -Infinity) &&
    value >= (min ?? -Infinity) &&
    value < (below ?? Infinity) &&
    value <= (max ?? Infinity);
  if (inRange && (!integer || Number.isInteger(value))) return value;
  const limits = Object.entries({ above, "at least": min, below, "at most": max })
    .filter(([, limit]) => limit !== undefined)
    .map((limit) => limit.join(" "));
  const kind = integer ? "a whole number" : Number.isFinite(value) ? "" : "a finite number";
  const wanted = [kind, limits.join(" and ")].filter(Boolean).join(", ");
  throw fieldError(name, `must be ${wanted}, but is ${value}.${remedy ? ` ${remedy}` : ""}`);
}

/**
 * A parameter that is a finite number within a range.
 * @example
 * numberField({ min: 0, max: 10 }).read(3, "exponent"); // 3
 */
export function numberField(range: NumberRange = {}): Field<number> {
  const limits = {
    exclusiveMinimum: range.above,
    minimum: range.min,
    exclusiveMaximum: range.below,
    maximum: range.max,
  };
  return {
    read: (value, path) => requireNumber(path, value, range),
    schema: { type: range.integer ? "integer" : "number", ...limits },
  };
}

/** Any text. */
export function textField(): Field<string> {
  return {
    read(value, path) {
      if (typeof value === "string") return value;
      throw fieldTypeError(path, `must be text, but is ${describeValue(value)}.`);
    },
    schema: { type: "string" },
  };
}

/** `true` or `false`. */
export function booleanField(): Field<boolean> {
  return {
    read(value, path) {
      if (typeof value === "boolean") return value;
      throw fieldTypeError(path, `must be true or false, but is ${describeValue(value)}.`);
    },
    schema: { type: "boolean" },
  };
}

/** Any function. It has no JSON form. */
export function functionField<T extends (...parameters: never[]) => unknown>(): Field<T> {
  return {
    read(value, path) {
      if (typeof value === "function") return value as T;
      throw fieldTypeError(path, `must be a function, but is ${describeValue(value)}.`);
    },
    schema: {},
  };
}

/** One of a few names. */
export function choiceField<const T extends string>(choices: readonly T[]): Field<T> {
  return {
    read(value, path) {
      if (choices.includes(value as T)) return value as T;
      throw fieldError(path, `cannot be ${describeValue(value)}. ${suggestName(value, choices)}`);
    },
    schema: { enum: choices },
  };
}

/** True for an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** A list of between `min` and `max` items. */
export function listField<T>(item: Field<T>, { min = 0, max = Infinity } = {}): Field<readonly T[]> {
  return {
    read(value, path) {
      if (!isList(value)) throw fieldTypeError(path, `must be a list, but is ${describeValue(value)}.`);
      if (value.length < min || value.length > max) {
        const wanted = min === max ? min : value.length < min ? `at least ${min}` : `at most ${max}`;
        throw fieldError(
          path,
          `must hold ${wanted} ${min === 1 && value.length === 0 ? "item" : "items"}, but holds ${value.length}.`,
        );
      }
      return Object.freeze(Array.from(value, (entry, index) => item.read(entry, `${path}[${index}]`)));
    },
    schema: { type: "array", items: item.schema, minItems: min, ...(max < Infinity && { maxItems: max }) },
  };
}

/**
 * Makes a field optional, with `fallback` in place of an absent value.
 * @example
 * withDefault(numberField({ above: 0 }), 2).fallback; // 2
 */
export function withDefault<T>(field: Field<T>, fallback: T): Field<T> {
  return { ...field, fallback, schema: { ...field.schema, default: fallback } };
}

/** Makes a field optional, with `null` for "none". */
export function orNone<T>(field: Field<T>): Field<T | null> {
  return {
    read: (value, path) => (value === null ? null : field.read(value, path)),
    schema: { anyOf: [field.schema, { type: "null" }] },
    fallback: null,
  };
}

/** The path of a property, for messages. */
export function childPath(path: string, key: string): string {
  return path === "" ? key : `${path}.${key}`;
}

/** Returns `value` if it is an object with named properties, and throws an input error otherwise. */
export function requireObject(path: string, value: unknown): JsonRecord {
  if (isObject(value)) return value;
  throw fieldTypeError(path || "The input", `must be an object, but is ${describeValue(value)}.`);
}

/** Returns `value` if it is an object with no keys but `names`. Any other is refused with the nearest valid name. */
export function requireKeys<T>(path: string, value: T, names: readonly string[]): T & JsonRecord {
  const unknown = Object.keys(requireObject(path, value)).find((key) => !names.includes(key));
  if (unknown === undefined) return value as T & JsonRecord;
  const place = path === "" ? "" : ` in ${path}`;
  throw new InputError(`Unknown key ${describeValue(unknown)}${place}. ${suggestName(unknown, names)}`, {
    path: [...fieldPathOf(path), unknown],
  });
}

/** A value that the code which takes it checks by itself. */
export const uncheckedField = <T>(schema: JsonSchema = {}): Field<T> => ({
  read: (value) => value as T,
  schema,
});

/** An object with any keys, whose values `item` reads. */
export const recordField = <T>(item: Field<T>): Field<Readonly<Record<string, T>>> => ({
  read: (value, path) =>
    Object.fromEntries(
      Object.entries(requireObject(path, value))
        .filter(([, entry]) => entry !== undefined)
        .map(([key, entry]) => [key, item.read(entry, childPath(path, key))]),
    ),
  schema: { type: "object", additionalProperties: item.schema },
});

/** Text, or a number. */
export const cellField: Field<string | number> = {
  read: (value, path) => (typeof value === "number" ? value : textField().read(value, path)),
  schema: { type: ["string", "number"] },
};

/** An object with exactly these properties. An unknown key is refused with the nearest valid name. */
export function objectField<T>(fields: Fields<T>): Field<Required<T>> {
  const entries = Object.entries<Field<unknown>>(fields);
  const names = entries.map(([name]) => name);
  return {
    read(value, path) {
      const given = requireKeys(path, value, names);
      const checked = entries.map(([name, field]) => {
        if (given[name] !== undefined) return [name, field.read(given[name], childPath(path, name))];
        if ("fallback" in field) return [name, field.fallback];
        throw fieldError(childPath(path, name), `is missing. Add it: it has no default.`);
      });
      return Object.fromEntries(checked);
    },
    schema: {
      type: "object",
      properties: Object.fromEntries(entries.map(([name, field]) => [name, field.schema])),
      required: entries.filter(([, field]) => !("fallback" in field)).map(([name]) => name),
      additionalProperties: false,
    },
  };
}
