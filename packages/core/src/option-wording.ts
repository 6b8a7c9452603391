import { type Field, functionField, withDefault } from "./fields.js";

/**
 * How a message names an option, for a program that has flags or form fields in its place.
 * @param option - Its path, such as `columns.rss`.
 * @param value - The value that the message advises, if it advises one.
 */
export type OptionWording = (option: string, value?: string) => string;

/** By default, a message names an option as a program would write it. */
export const wordingField: Field<OptionWording> = {
  ...withDefault(functionField<OptionWording>(), (option, value) =>
    value === undefined ? option : `${option}: ${JSON.stringify(value)}`,
  ),
  schema: {},
};
