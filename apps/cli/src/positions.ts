import { type DecimalMark, LENGTH_UNITS, POWER_UNITS, readTable } from "@shadowfield/io";
import { readInput, sourceName } from "./files.js";
import type { Assignment } from "./flags.js";

/** The flags that say how to read a table. */
export interface TableFlags {
  readonly column?: readonly Assignment[];
  readonly decimal?: "point" | "comma";
}

const axis = (name: string, ...others: string[]) => ({
  header: `${name}_m`,
  names: [
    name,
    `${name} pos`,
    `pos ${name}`,
    `${name} position`,
    `position ${name}`,
    `${name} coord`,
    `${name} coordinate`,
    ...others,
  ],
  units: LENGTH_UNITS,
});

const COLUMNS = {
  x: axis("x", "east", "easting"),
  y: axis("y", "north", "northing"),
  power: {
    header: "power_dbm",
    names: ["power", "tx power", "transmit power", "tx", "eirp", "ptx"],
    units: POWER_UNITS,
    optional: true,
  },
};

const MARKS: Readonly<Record<string, DecimalMark>> = { point: ".", comma: "," };

/** Reads positions in metres, and their transmit levels if the table has them. */
export async function readPositions(path: string, { column = [], decimal }: TableFlags) {
  const source = sourceName(path);
  const chosen = Object.fromEntries(
    column.map(([key, value]) => [key, /^\d+$/.test(value) ? Number(value) : value]),
  );
  const table = readTable(await readInput(path), {
    source,
    columns: COLUMNS,
    chosen,
    decimalMark: decimal && MARKS[decimal],
  });
  const { x = [], y = [], power } = table.columns;
  const warnings = [...table.warnings];
  const overlooked = power
    ? undefined
    : table.otherHeaders.find((header) => /pow|pwr|db[mw]|e[i]?rp|watt/i.test(header));
  if (overlooked)
    warnings.push(
      `${source}: the column "${overlooked}" was not read. If it is the transmit level, pass --column "power=${overlooked}".`,
    );
  return {
    positionsM: Array.from(x, (xM, i) => [xM, y[i]]),
    powersDbm: power && Array.from(power),

    warnings,
  };
}
