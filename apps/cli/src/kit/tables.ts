import type { Point } from "@shadowfield/core";
import { naming } from "@shadowfield/core/parts";
import { gridOver, readMatrix } from "@shadowfield/io";
import type { Projection } from "@shadowfield/io/geo";
import { readInput, sourceName } from "@shadowfield/io/parts/node";
import type { InputFile, Places, ReadingOptions, RowFilter } from "@shadowfield/readings";
import type { Assignment } from "./flags.js";
import { describeOption } from "./option-wording.js";
import { refuseFlags, withFlagNames } from "./refusals.js";
import type { TableFlags } from "./table-flags.js";

export const inputFile = async (path: string): Promise<InputFile> => ({
  bytes: await readInput(path),
  source: sourceName(path),
});

export const optionalFile = (path: string | undefined) => (path === undefined ? undefined : inputFile(path));

/** `header=a,b` takes either value, or a cell that holds both with their comma. A header given twice must meet both. */
export function filterOf(tests: readonly Assignment[] | undefined): RowFilter | undefined {
  const filter = new Map<string, string[]>();
  for (const [header, text] of tests ?? []) {
    const values = [text, ...text.split(",")];
    filter.set(header, filter.get(header)?.filter((value) => values.includes(value)) ?? values);
  }
  return tests && Object.fromEntries(filter);
}

const markOf = ({ decimal }: TableFlags) => decimal && (decimal === "comma" ? "," : ".");

/** The first two arguments of a reader: the file at `path`, and what the flags say of it, with the reader's `own` options. */
export async function tableAt<Own extends object>(path: string, flags: TableFlags, own?: Own) {
  const options: ReadingOptions = {
    source: sourceName(path),
    columns: flags.column && Object.fromEntries(flags.column),
    decimalMark: markOf(flags),
    sheet: flags.sheet,
    missing: flags.missing,
    where: filterOf(flags.where),
    epsg: flags.crs,
    describeOption,
  };
  return [await readInput(path), { ...options, ...(own as Own) }] as const;
}

/** The flags for a second table. What picks a sheet, rows or markers belongs to the first. */
export const forSecondTable = ({ column, decimal, crs }: TableFlags): TableFlags => ({
  column,
  decimal,
  crs,
});

export const readMatrixBytes = (bytes: Uint8Array, source: string, flags: TableFlags) =>
  readMatrix(bytes, { source, sheet: flags.sheet, decimalMark: markOf(flags) });

export const readMatrixFile = async (path: string, flags: TableFlags) =>
  readMatrixBytes(await readInput(path), sourceName(path), flags);

/** Refuses the flags that pick from a table, where none is read. */
export const refuseTableFlags = ({ column, missing, where }: TableFlags, reason: string) =>
  refuseFlags({ "--column": column, "--missing": missing, "--where": where }, reason);

/** Two coordinates of a flag, which are LAT,LON if there is a projection. */
export const inMetres = ([first, second]: readonly number[], projection: Projection | undefined): number[] =>
  projection?.toMetres(first, second) ?? [first, second];

/** The one place of `--at X,Y`, in the shape of a table of places. */
export const onePlace = (place: readonly number[], projection?: Projection): Places => ({
  ...{ source: "--at", lines: [], projection, warnings: [] },
  pointsM: [naming("--at", () => inMetres(place, projection))],
});

/** The box around two opposite corners, which are latitudes and longitudes if there is a projection. */
export function regionOf([a, b, c, d]: readonly number[], projection: Projection | undefined) {
  const corners = [a, c].flatMap((first) => [b, d].map((second) => inMetres([first, second], projection)));
  const [xs, ys] = [0, 1].map((k) => corners.map((corner) => corner[k]));
  return { minXM: Math.min(...xs), maxXM: Math.max(...xs), minYM: Math.min(...ys), maxYM: Math.max(...ys) };
}

/** A grid over the points, as `--size` and `--step` have it. */
export const gridFor = (
  pointsM: readonly Point[],
  { size, step }: { size?: number[]; step?: number },
  cells?: number,
) =>
  withFlagNames({ size: "--size", stepM: "--step" }, () => gridOver(pointsM, { size, stepM: step, cells }));
