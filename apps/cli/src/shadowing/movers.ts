import { InputError, type Point } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { routePoints } from "@shadowfield/fields";
import { readMobility, TIME_UNITS } from "@shadowfield/io";
import { looksLikeMobility } from "@shadowfield/io/parts";
import type { Projection } from "@shadowfield/io/geo";
import { readInput, sourceName } from "../files.js";
import { ID_COLUMN, type PlaceFlags, readPlaces, requireDistinct } from "../places.js";
import { refuseFlags } from "../refusals.js";
import type { TimeFlags } from "./commands.js";

/** A node, or a traveller on a route. */
export interface Mover {
  readonly id: string;
  readonly pointsM: readonly Point[];
  readonly timesS: readonly number[] | null;
}

export interface Movers {
  readonly source: string;
  readonly movers: readonly Mover[];
  readonly isTrace: boolean;
  /** 3 if any height is not 0. */
  readonly dimensions: 2 | 3;
  readonly projection?: Projection;
  readonly warnings: readonly string[];
}

const MAX_TIMES = 1e7;

const COLUMNS = {
  id: ID_COLUMN,
  time: { header: "time_s", names: ["time", "t", "elapsed"], units: TIME_UNITS, optional: true },
};

async function fromTable(
  path: string,
  rowsAre: "nodes" | "corners",
  flags: PlaceFlags,
): Promise<Omit<Movers, "dimensions">> {
  const { source, pointsM, columns, texts, lines, projection, warnings } = await readPlaces(
    path,
    COLUMNS,
    flags,
  );
  const { time } = columns;
  const isOneWay = rowsAre === "corners" && (!texts.id || new Set(texts.id).size === lines.length);
  if (rowsAre === "nodes" && time && !texts.id)
    throw new InputError(`${source} has times but no column id. Add one, to say which node is where.`);
  // Ids that never repeat name a route's corners, not its travellers.
  const ids = isOneWay ? lines.map(() => "1") : (texts.id ?? lines.map((_, i) => String(i + 1)));
  if (rowsAre === "nodes" && !time) requireDistinct(ids, lines, source);
  const rowsOf = new Map<string, number[]>();
  ids.forEach((id, i) => (rowsOf.get(id) ?? (rowsOf.set(id, []).get(id) as number[])).push(i));
  const movers = [...rowsOf].map(([id, rows]) => {
    if (time) rows.sort((i, j) => time[i] - time[j]);
    return { id, pointsM: rows.map((i) => pointsM[i]), timesS: time ? rows.map((i) => time[i]) : null };
  });
  return { source, movers, isTrace: false, projection, warnings };
}

/** Reads a table or an ns-2 trace. Without times, a table's rows are either nodes or the corners of a route. */
export async function readMovers(
  path: string,
  rowsAre: "nodes" | "corners",
  flags: PlaceFlags,
): Promise<Movers> {
  const bytes = await readInput(path);
  const source = sourceName(path);
  const trace = looksLikeMobility(bytes) ? readMobility(bytes, { source }) : undefined;
  if (trace) refuseFlags({ "--column": flags.column }, `${source} is an ns-2 trace`);
  const read = trace
    ? { source, movers: trace.nodes, isTrace: true, warnings: trace.warnings }
    : await fromTable(path, rowsAre, flags);
  return {
    ...read,
    dimensions: read.movers.some(({ pointsM }) => pointsM.some((point) => point[2])) ? 3 : 2,
  };
}

/** The instants that the flags ask for; `null` for a table's own. */
export function regularTimes(
  { source, movers, isTrace }: Movers,
  { interval, until }: TimeFlags,
): number[] | null {
  if (!movers[0].timesS) refuseFlags({ "--interval": interval, "--until": until }, `${source} has no times`);
  if (!isTrace && interval === undefined && until === undefined) return null;
  const stepS = requireNumber("--interval", interval ?? 1, { above: 0 });
  const startS = movers.reduce((least, { timesS }) => Math.min(least, Number(timesS?.[0])), Infinity);
  const endS = requireNumber(
    "--until",
    until ?? movers.reduce((most, { timesS }) => Math.max(most, Number(timesS?.at(-1))), startS),
    { min: startS },
  );
  const count = requireNumber("The number of times", Math.floor((endS - startS) / stepS + 1e-9) + 1, {
    max: MAX_TIMES / movers.length,
    remedy: "Give a longer --interval, or an --until.",
  });
  return Array.from({ length: count }, (_, k) => Number((startS + k * stepS).toPrecision(15)));
}

/** For each node, where it is at each time. */
export const positionsAt = ({ movers }: Movers, timesS: readonly number[] | null) =>
  movers.map(({ pointsM, timesS: own }) =>
    timesS ? routePoints({ pointsM, timesS: own }, { timesS }).pointsM : pointsM,
  );
