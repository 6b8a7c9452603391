import { pathLossField } from "@shadowfield/channel/parts";
import { booleanField, type Field, isInputError, listField, numberField, orNone } from "@shadowfield/core";
import {
  fieldError,
  type JsonRecord,
  keysOf,
  objectField,
  requireKeys,
  requireObject,
  textField,
} from "@shadowfield/core/parts";
import { correlationField } from "@shadowfield/correlation/parts";
import type { ChannelModel } from "./api.js";

const positionField = listField(numberField(), { min: 2, max: 3 });
const spreadField = orNone(numberField({ min: 0 }));

/** Each part's check. */
const PARTS = {
  pathLoss: orNone(pathLossField),
  exponent: orNone(numberField({ min: 0, max: 10, remedy: "It is 2 in free space, and 3 to 5 in towns." })),
  powerDbm: orNone(numberField({ min: -300, max: 300 })),
  sigmaDb: spreadField,
  nuggetDb: spreadField,
  correlation: orNone(correlationField),
  transmitters: orNone(
    listField(
      objectField({ id: orNone(textField()), positionM: orNone(positionField), powerDbm: numberField() }),
    ),
  ),
  epsg: orNone(numberField({ integer: true, min: 1 })),
  linkMethod: orNone(textField()),
  normalize: orNone(booleanField()),
  fit: orNone({ read: (value, path) => requireObject(path, value), schema: {} }),
  warnings: orNone(listField(textField())),
} satisfies Record<keyof ChannelModel, Field<unknown>>;

/** The keys of a model, and those that a file or a fit has beside them. */
const KEYS = [...Object.keys(PARTS), "formatVersion", "description", "residualsDb"];

/** A path loss or a correlation may lack a parameter, which an override can still give. Whoever uses it asks for that. */
function checkPart(field: Field<unknown>, part: unknown, name: string, mayBeIncomplete: boolean): void {
  try {
    field.read(part, name);
  } catch (error) {
    if (!mayBeIncomplete || !isInputError(error) || error.path.length === 0) throw error;
    const inner = error.path.slice(keysOf(name).length);
    if (inner.reduce((value, key) => (value as JsonRecord | undefined)?.[key], part) !== undefined)
      throw error;
  }
}

/** Checks every part of a model, and returns the model as it was given. */
export const channelModelField: Field<ChannelModel> = {
  read(value, path) {
    const model = requireKeys(path, value, KEYS);
    const nameOf = (key: string) => (path === "" ? key : `${path}.${key}`);
    for (const [key, field] of Object.entries(PARTS))
      if (model[key] !== undefined)
        checkPart(field, model[key], nameOf(key), key === "pathLoss" || key === "correlation");
    if (model.pathLoss && (model.exponent ?? null) !== null)
      throw fieldError(path || "The model", "has both a pathLoss and an exponent. Keep one.");
    return model;
  },
  schema: { type: "object" },
};

/** The transmitters of a checked model, with `null` for an id or a position that is left out. */
export const transmittersOf = ({ transmitters }: ChannelModel) =>
  PARTS.transmitters.read(transmitters ?? null, "transmitters");
