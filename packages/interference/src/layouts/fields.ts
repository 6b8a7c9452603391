import { listField, numberField, withDefault } from "@shadowfield/core";

/** Far enough for any radio path, and near enough that its square fits single precision. */
const MAX_LENGTH_M = 1e10;

export const coordinateField = numberField({ min: -MAX_LENGTH_M, max: MAX_LENGTH_M });
export const pointField = listField(coordinateField, { min: 2, max: 2 });
export const lengthField = numberField({
  above: 0,
  max: MAX_LENGTH_M,
  remedy: "Give a positive length in metres.",
});
export const radiusField = numberField({
  min: 0,
  max: MAX_LENGTH_M,
  remedy: "Give the distance from the receiver in metres.",
});
export const exclusionField = withDefault(radiusField, 0);
export const levelField = numberField({ min: -300, max: 300, remedy: "Give the level in dBm." });
