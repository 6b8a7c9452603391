import { isObject, listed } from "@shadowfield/core/parts";

/** The fields of a scenario that a list of its fixed layout replaces, and the column that the list comes from. */
const REPLACED = [
  { field: "pathLoss", name: "path loss", list: "lossesDb", column: "loss" },
  { field: "sigma", name: "sigma", list: "sigmasDb", column: "sigma" },
];

/** Warns of settings that change nothing, because every device has a value of its own. */
export function overriddenWarnings(
  layout: unknown,
  settings: readonly { readonly origin: string; readonly field: string }[],
  remedyFor: (column: string, list: string) => string,
): string[] {
  return REPLACED.flatMap(({ field, name, list, column }) => {
    const origins = new Set(settings.filter((one) => one.field === field).map(({ origin }) => origin));
    if (origins.size === 0 || !isObject(layout) || !layout[list]) return [];
    return [
      `The ${name} of ${listed([...origins])} is not used, since each device has its own ${remedyFor(column, list)}.`,
    ];
  });
}
