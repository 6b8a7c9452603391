import { InputError } from "@shadowfield/core";
import { describeValue, suggestName } from "@shadowfield/core/parts";
import { normalized } from "@shadowfield/io/parts";
import { optionError, type Settings } from "./options.js";

/** The place of a header, whatever its case and punctuation, or of a column's number; −1 if there is none. */
export function indexOfHeader(headers: readonly string[], name: string): number {
  const index = headers.findIndex((header) => normalized(header) === normalized(name));
  return index >= 0 ? index : /^\d+$/.test(name) && Number(name) <= headers.length ? Number(name) - 1 : -1;
}

export const noSuchColumn = (settings: Settings, option: string, name: string, headers: readonly string[]) =>
  optionError(
    settings,
    option,
    `: ${settings.source} has no column ${describeValue(name)}. ${suggestName(name, headers.slice(0, 40))}`,
  );

/** Whether a cell is one of these values, as text or as a number. */
export const isAnyOf = (cell: string, values: readonly (string | number)[]) =>
  values.some((value) => cell === value || (cell !== "" && value !== "" && Number(cell) === Number(value)));

/** @param example - A cell of the first column that was tested. */
export const noRowMeets = (
  { source, describeOption }: Settings,
  option: string,
  example: string | undefined,
) =>
  new InputError(
    `No row of ${source} meets ${describeOption(option)}. Its column holds, for one, ${describeValue(example ?? "")}.`,
    { path: [option] },
  );
