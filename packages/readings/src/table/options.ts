import { choiceField, type Field, InputError, listField, numberField, withDefault } from "@shadowfield/core";
import {
  cellField,
  describeValue,
  fieldTypeError,
  objectField,
  recordField,
  textField,
  wordingField,
} from "@shadowfield/core/parts";
import type { InputFile } from "../api.js";

/** Makes a field optional, and leaves it `undefined` if it is absent. */
export const optional = <T>(field: Field<T>): Field<T | undefined> => ({ ...field, fallback: undefined });

export const bytesField: Field<Uint8Array> = {
  read(value, path) {
    if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    throw fieldTypeError(
      path,
      `must be the bytes of a file, as a Uint8Array, but is ${describeValue(value)}.`,
    );
  },
  schema: {},
};

export const fileField = optional(objectField<InputFile>({ bytes: bytesField, source: textField() }));
export const namesField = optional(listField(textField()));

export const filterField = optional(
  recordField<readonly string[]>({
    read: (value, path) => listField(cellField).read([value].flat(), path).map(String),
    schema: {},
  }),
);

const commonFields = {
  source: withDefault(textField(), "the table"),
  columns: withDefault(recordField(cellField), {}),
  decimalMark: optional(choiceField([".", ","])),
  sheet: optional(textField()),
  missing: optional(listField(cellField)),
  where: filterField,
  epsg: optional(numberField({ integer: true, min: 1 })),
  describeOption: wordingField,
};

type Read<Set> = { readonly [Key in keyof Set]: Set[Key] extends Field<infer T> ? T : never };

/** {@link ReadingOptions}, checked. */
export type Settings = Read<typeof commonFields>;

/** Checks a reader's options: the common ones, and its `own`. */
export const settingsOf = <Own extends Record<string, Field<unknown>>>(options: unknown, own: Own) =>
  objectField<Record<string, unknown>>({ ...commonFields, ...own }).read(options, "") as Settings & Read<Own>;

/** The settings with only those choices of columns whose keys pass. */
export const withColumns = <Given extends Settings>(
  settings: Given,
  isKept: (key: string) => boolean,
): Given => ({
  ...settings,
  columns: Object.fromEntries(Object.entries(settings.columns).filter(([key]) => isKept(key))),
});

/** The settings for a second file. What picks a sheet, rows or markers belongs to the first. */
export const forSecondFile = (
  { source }: InputFile,
  { columns, decimalMark, epsg, describeOption }: Settings,
): Settings => ({
  ...{ source, columns, decimalMark, epsg, describeOption },
  ...{ sheet: undefined, missing: undefined, where: undefined },
});

/** The refusal of an option, under the name that the user knows it by. */
export const optionError = ({ describeOption }: Settings, option: string, problem: string) =>
  new InputError(`${describeOption(option)}${problem}`, { path: [option] });
