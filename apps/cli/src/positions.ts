import {
  type ColumnSpec,
  type DecimalMark,
  LENGTH_UNITS,
  POWER_UNITS,
  readMatrix,
  readTable,
  type SheetOptions,
} from "@shadowfield/io";
import { readInput, sourceName } from "./files.js";
import type { Assignment } from "./flags.js";

/** The flags that say how to read a table. */
export interface TableFlags {
  readonly column?: readonly Assignment[];
  readonly decimal?: "point" | "comma";
  readonly missing?: readonly string[];
  readonly sheet?: string;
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

export const COLUMNS = {
  x: axis("x", "east", "easting"),
  y: axis("y", "north", "northing"),
  power: {
    header: "power_dbm",
    names: ["power", "tx power", "transmit power", "tx", "eirp", "ptx"],
    units: POWER_UNITS,
    optional: true,
  },
};

export const HEIGHT = { ...axis("z", "height"), optional: true };

const MARKS: Readonly<Record<string, DecimalMark>> = { point: ".", comma: "," };

/** What the flags say of how to read the table or matrix named `source`. */
export const sheetOptions = (source: string, { decimal, sheet }: TableFlags): SheetOptions => ({
  source,
  sheet,
  decimalMark: decimal && MARKS[decimal],
});

export const readMatrixFile = async (path: string, flags: TableFlags) =>
  readMatrix(await readInput(path), sheetOptions(sourceName(path), flags));

export async function readColumns<Key extends string>(
  path: string,
  columns: Readonly<Record<Key, ColumnSpec>>,
  flags: TableFlags,
  oneOf?: readonly (readonly Key[])[],
) {
  const chosen = Object.fromEntries(
    (flags.column ?? []).map(([key, value]) => [key, /^\d+$/.test(value) ? Number(value) : value]),
  );
  return readTable<string>(await readInput(path), {
    ...sheetOptions(sourceName(path), flags),
    columns,
    chosen,
    oneOf,
    missing: flags.missing,
  });
}

/** Reads points in metres, with their heights if the table has them. */
export async function readPoints(path: string, flags: TableFlags) {
  const { columns, warnings } = await readColumns(path, { x: COLUMNS.x, y: COLUMNS.y, z: HEIGHT }, flags);
  const { x = [], y = [], z } = columns;
  return { pointsM: Array.from(x, (xM, i) => (z ? [xM, y[i], z[i]] : [xM, y[i]])), warnings };
}
