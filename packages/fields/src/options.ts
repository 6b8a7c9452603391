import { booleanField, choiceField, type Field, numberField, orNone, withDefault } from "@shadowfield/core";
import {
  fieldError,
  type JsonRecord,
  objectField,
  requireObject,
  seedField,
  uncheckedField,
} from "@shadowfield/core/parts";
import { correlationField } from "@shadowfield/correlation/parts";
import { withModelShadowing } from "@shadowfield/model/parts";

export const spreadField = numberField({ min: 0 });
export const stepField = numberField({ above: 0 });

/** The fields that read `ShadowingOptions`. */
export const shadowingFields = {
  correlation: correlationField,
  sigmaDb: spreadField,
  nuggetDb: withDefault(spreadField, 0),
  seed: orNone(seedField),
  repair: orNone(choiceField(["neighbour"])),
  // Gone by the time that these are read, but a misspelt key may have meant it.
  model: orNone(uncheckedField<never>()),
};

/** The options of a map or a field, with the shadowing of their `model`. Its nugget is left out unless it is asked for. */
export function withFieldModel(options: object): JsonRecord {
  const { withNugget = false, ...others } = requireObject("", options);
  return withModelShadowing(others, booleanField().read(withNugget, "withNugget"));
}

/** Reads 2 or 3; 2 by default. */
export const dimensionsField = withDefault(numberField({ integer: true, min: 2, max: 3 }), 2) as Field<2 | 3>;

/** The fields that read the options of a sum of sinusoids. */
export const sinusoidFields = {
  sinusoids: withDefault(numberField({ integer: true, min: 1, max: 100_000 }), 512),
  frequencies: withDefault(choiceField(["stratified", "random"]), "stratified"),
};

const tapsField: Field<number> = {
  read(value, path) {
    const taps = numberField({ integer: true, min: 1, max: 255 }).read(value, path);
    if (taps % 2 === 1) return taps;
    throw fieldError(path, `must be odd, so that the filter has a centre, but is ${taps}.`);
  },
  schema: {},
};

/** The fields that read the options of a lattice's filter. */
export const filterFields = {
  stepM: orNone(stepField),
  taps: orNone(tapsField),
  spectrum: withDefault(choiceField(["sampled", "truncated"]), "sampled"),
};

const sinusoidMethodField = objectField({
  method: withDefault(choiceField(["sinusoids"]), "sinusoids"),
  ...sinusoidFields,
});

const filteredMethodField = objectField({
  method: choiceField(["filtered"]),
  ...filterFields,
  interpolation: withDefault(choiceField(["nearest", "linear", "sinc"]), "linear"),
  keepVariance: withDefault(booleanField(), true),
  tileCells: orNone(numberField({ integer: true, min: 1, max: 128 })),
});

export type SinusoidSettings = ReturnType<typeof sinusoidMethodField.read>;
export type FilteredSettings = ReturnType<typeof filteredMethodField.read>;
/** A field's method and its options, once checked. */
export type MethodSettings = SinusoidSettings | FilteredSettings;

/** Reads a `FieldMethod`. */
export const methodField: Field<MethodSettings> = {
  read(value, path) {
    const { method = "sinusoids" } = requireObject(path, value);
    const chosen = choiceField(["sinusoids", "filtered"]).read(method, path ? `${path}.method` : "method");
    return (chosen === "filtered" ? filteredMethodField : sinusoidMethodField).read(value, path);
  },
  schema: {},
};

/** Reads options that hold a {@link FieldMethod} beside their own `fields`. */
export function readWithMethod<T>(fields: Parameters<typeof objectField<T>>[0], options: unknown) {
  const given = Object.entries(requireObject("", options));
  const schema = (
    requireObject("", options).method === "filtered" ? filteredMethodField : sinusoidMethodField
  ).schema;
  const isOfMethod = (key: string) => Object.hasOwn(schema.properties as object, key);
  const part = (wanted: boolean) =>
    Object.fromEntries(given.filter(([key, value]) => value !== undefined && isOfMethod(key) === wanted));
  const method = methodField.read(part(true), "");
  return { ...objectField<T>(fields).read(part(false), ""), method };
}
