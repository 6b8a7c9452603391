import { choiceField } from "@shadowfield/core";
import type { Axis } from "./axes.js";
import type { PlotWishes } from "./study-format.js";

/** Refuses a plot that could not be drawn, before the trials run. */
export function checkPlotWishes(
  { x, where, quantities }: PlotWishes,
  axes: readonly Axis[],
  known: object,
): void {
  const nameField = choiceField(axes.map(({ name }) => name));
  if (x !== null) nameField.read(x, "plot.x");
  for (const [name, cell] of Object.entries(where)) {
    nameField.read(name, "A key of plot.where");
    const cells = axes.flatMap((axis) =>
      axis.name === name ? axis.settings.map((one) => String(one.cell)) : [],
    );
    choiceField(cells).read(String(cell), `plot.where.${name}`);
  }
  quantities?.forEach((quantity, k) =>
    choiceField(Object.keys(known)).read(quantity, `plot.quantities[${k}]`),
  );
}
