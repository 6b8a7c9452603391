import {
  booleanField,
  choiceField,
  type Field,
  InputError,
  listField,
  numberField,
  orNone,
  withDefault,
} from "@shadowfield/core";
import {
  describeValue,
  isObject,
  objectField,
  requireNumber,
  requireObject,
  textField,
} from "@shadowfield/core/parts";
import type { JsonObject } from "@shadowfield/io";

export const MAX_SCENARIOS = 10_000;

/** One value of an axis: what the table shows, and the fields that it sets. */
export interface Setting {
  readonly cell: string | number;
  readonly set: JsonObject;
}

/** One entry of `vary`. */
export interface Axis {
  readonly name: string;
  readonly cells: readonly Setting["cell"][];
  readonly settings: readonly Setting[];
}

export const anyObjectField: Field<JsonObject> = {
  read: (value, path) => requireObject(path, value),
  schema: { type: "object" },
};

const some = { min: 1, max: MAX_SCENARIOS };
const valuesField = listField({ read: (value) => value, schema: {} }, some);
const casesField = objectField({
  cases: listField(objectField({ label: textField(), set: anyObjectField }), some),
});
const rangeField = objectField({
  from: numberField(),
  to: numberField(),
  step: orNone(numberField({ above: 0, remedy: "A range may fall, but its step is a size." })),
  count: orNone(numberField({ integer: true, min: 2, max: MAX_SCENARIOS })),
  scale: withDefault(choiceField(["linear", "log"]), "linear"),
  round: withDefault(booleanField(), false),
});

function valuesOfRange(given: unknown, path: string): number[] {
  const { from, to, step, count, scale, round } = rangeField.read(given, path);
  if ((step === null) === (count === null))
    throw new InputError(`${path} needs either a step or a count. Give one of them.`);
  if (scale === "log" && (step !== null || from <= 0 || to <= 0))
    throw new InputError(`${path} has a log scale, which needs a count, and both ends above 0.`);
  const length = requireNumber(
    `The number of values in ${path}`,
    count ?? Math.floor(Math.abs(to - from) / Number(step) + 1e-9) + 1,
    {
      max: MAX_SCENARIOS,
      remedy: "Give a larger step.",
    },
  );
  const stride = step === null ? (to - from) / (length - 1) : Math.sign(to - from) * step;
  // Twelve digits of the larger end undo the rounding of the steps, so that 0.1 + 0.2 is 0.3 and 0.3 − 3 × 0.1 is 0.
  const decimals = Math.max(
    0,
    Math.min(100, 12 - Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to))))),
  );
  const values = Array.from({ length }, (_, k) =>
    scale === "log"
      ? (from * (to / from) ** (k / (length - 1))).toPrecision(12)
      : (from + k * stride).toFixed(decimals),
  );
  return [...new Set(values.map((value) => (round ? Math.round(Number(value)) : Number(value))))];
}

const cellOf = (value: unknown) =>
  typeof value === "number" || typeof value === "string"
    ? value
    : value === null
      ? "none"
      : JSON.stringify(value);

function settingsOf(name: string, given: unknown, path: string): Setting[] {
  if (isObject(given) && "cases" in given)
    return casesField.read(given, path).cases.map(({ label, set }) => ({ cell: label, set }));
  if (!Array.isArray(given) && !isObject(given))
    throw new InputError(
      `${path} must be a list of values, or a range such as {"from": 1, "to": 5, "step": 2}, but is ${describeValue(given)}.`,
    );
  const values = Array.isArray(given) ? valuesField.read(given, path) : valuesOfRange(given, path);
  return values.map((value) => ({ cell: cellOf(value), set: { [name]: value } }));
}

/** Reads `vary`. */
export const axesField: Field<readonly Axis[]> = {
  read(value, path) {
    const axes = Object.entries(requireObject(path, value)).map(([name, given]) => {
      const settings = settingsOf(name, given, `${path}.${name}`);
      const cells = settings.map(({ cell }) => String(cell));
      const repeated = cells.find((cell, k) => cells.indexOf(cell) < k);
      if (repeated !== undefined)
        throw new InputError(`${path}.${name} holds ${describeValue(repeated)} twice. Keep one.`);
      return { name, cells: settings.map(({ cell }) => cell), settings };
    });
    requireNumber(
      "The number of scenarios",
      axes.reduce((product, { settings }) => product * settings.length, 1),
      {
        max: MAX_SCENARIOS,
        remedy: "Vary fewer values, or split the study.",
      },
    );
    return axes;
  },
  schema: {
    type: "object",
    additionalProperties: { oneOf: [valuesField.schema, rangeField.schema, casesField.schema] },
  },
};

/** One setting of each axis, in every combination. The last axis changes fastest. */
export const combinationsOf = (axes: readonly Axis[]) =>
  axes.reduce<Setting[][]>(
    (rows, { settings }) => rows.flatMap((row) => settings.map((one) => [...row, one])),
    [[]],
  );
