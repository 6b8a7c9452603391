import { choiceField } from "@shadowfield/core/parts";
import type { Axis } from "./axes.js";
import type { PlotWishes } from "./study-format.js";

/** More curves than this cannot be told apart. */
export const MOST_CURVES = 12;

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

export const isNumeric = ({ settings }: Axis) => settings.every(({ cell }) => typeof cell === "number");

/** Which axis runs along x, which tell the curves apart, and at what value the rest are held. */
export function arrangeAxes(axes: readonly Axis[], { x, where }: PlotWishes) {
  const held = new Map(
    axes.filter(({ name }) => Object.hasOwn(where, name)).map((axis) => [axis, String(where[axis.name])]),
  );
  const free = axes.filter((axis) => !held.has(axis) && axis.settings.length > 1);
  const [longest] = free.toSorted(
    (a, b) => Number(isNumeric(b)) - Number(isNumeric(a)) || b.settings.length - a.settings.length,
  );
  const across: Axis | undefined = axes.find(({ name }) => name === x) ?? longest;
  const [series, crowded]: Axis[][] = [[], []];
  let curves = 1;
  for (const axis of free.filter((one) => one !== across)) {
    if (series.length === 0 || curves * axis.settings.length <= MOST_CURVES) {
      curves *= axis.settings.length;
      series.push(axis);
    } else {
      held.set(axis, String(axis.settings[0].cell));
      crowded.push(axis);
    }
  }
  return { across, series, held, crowded };
}
