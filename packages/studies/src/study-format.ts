import { choiceField, type Field, listField, numberField, orNone, withDefault } from "@shadowfield/core";
import {
  cellField,
  objectField,
  recordField,
  requireObject,
  seedField,
  textField,
  uncheckedField,
} from "@shadowfield/core/parts";
import type { JsonObject } from "@shadowfield/io";
import type { RowFilter } from "@shadowfield/readings";
import { anyObjectField, axesField } from "./axes.js";
import { KIND_NAMES } from "./kinds/index.js";

export const STUDY_FORMAT = { name: "study", version: 1 };

export const trialsField = numberField({ integer: true, min: 10, max: 1e11 });

const cellsField = recordField(cellField);

/** An object, or a name that stands for one. */
const nameOr = <T>(field: Field<T>, named: (name: string) => unknown): Field<T> => ({
  read: (value, path) => field.read(typeof value === "string" ? named(value) : value, path),
  schema: { anyOf: [{ type: "string" }, field.schema] },
});

const tableField = objectField({
  file: textField(),
  receiverM: orNone(listField(numberField(), { min: 2, max: 2 })),
  receiverDeg: orNone(listField(numberField(), { min: 2, max: 2 })),
  columns: orNone(cellsField),
  decimal: orNone(choiceField(["point", "comma"])),
  sheet: orNone(textField()),
  missing: orNone(listField(cellField)),
  where: orNone(
    recordField(
      uncheckedField<RowFilter[string]>({ anyOf: [cellField.schema, listField(cellField).schema] }),
    ),
  ),
  crs: orNone(numberField({ integer: true, min: 1 })),
});

export type TableSource = ReturnType<typeof tableField.read>;

const scenarioField: Field<JsonObject | string> = {
  read: (value, path) => (typeof value === "string" ? value : requireObject(path, value)),
  schema: { type: ["string", "object"] },
};

/** What `vary` can set besides the fields of the scenario. */
export const sourceFields = {
  preset: orNone(textField()),
  scenario: orNone(scenarioField),
  model: orNone(textField()),
  positions: orNone(nameOr(tableField, (file) => ({ file }))),
  options: withDefault(anyObjectField, {}),
  trials: orNone(trialsField),
  seed: withDefault(seedField, 0),
};

export const sourcesField = objectField(sourceFields);

export type Sources = ReturnType<typeof sourcesField.read>;

const plotField = objectField({
  x: orNone(textField()),
  where: withDefault(cellsField, {}),
  quantities: orNone(listField(textField(), { min: 1 })),
});

export type PlotWishes = ReturnType<typeof plotField.read>;

const probabilityField = numberField({
  above: 0,
  below: 1,
  remedy: "Give a probability, such as 0.99 for 99 %.",
});

export const studyField = objectField({
  $schema: orNone(textField()),
  formatVersion: numberField({ integer: true, min: 1, max: STUDY_FORMAT.version }),
  description: orNone(textField()),
  kind: choiceField(KIND_NAMES),
  ...sourceFields,
  vary: { ...axesField, fallback: [] },
  quantiles: orNone(listField(probabilityField, { min: 1, max: 1000 })),
  thresholds: orNone(listField(numberField(), { max: 1000 })),
  plot: withDefault(plotField, plotField.read({}, "plot")),
});
