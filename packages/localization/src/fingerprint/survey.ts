import { type Field, InputError, listField, numberField, orNone, type Point } from "@shadowfield/core";
import {
  describeValue,
  fieldError,
  fieldTypeError,
  isList,
  objectField,
  requireNumber,
} from "@shadowfield/core/parts";
import { positionField } from "../geometry.js";
import type { FingerprintSurvey } from "./api.js";

/** The readings that a fingerprint has. */
export interface Scan {
  /** Their columns, in rising order. */
  readonly heard: readonly number[];
  readonly dbm: readonly number[];
}

export interface Row extends Scan {
  readonly at: Point;
  /** Its place in the survey's `layers`. */
  readonly layer: number;
  readonly sender: number | null;
}

/** One floor of one building. */
export interface Layer {
  readonly floor: string | number | null;
  readonly building: string | number | null;
}

export interface Survey {
  readonly rows: readonly Row[];
  readonly columns: number;
  readonly layers: readonly Layer[];
  readonly hasSenders: boolean;
  readonly transmittersM: readonly (Point | null)[] | null;
}

/** Far beyond any reading, and small enough that sums of squares stay finite in single precision. */
const LEVELS = { min: -1000, max: 1000, remedy: "Give levels in dBm, and null for not heard." };
const LEAST_PLACES = 3;

export function scanOf(levels: unknown, path: string, columns: number): Scan {
  if (!isList(levels))
    throw fieldTypeError(path, `must be a list of levels, but is ${describeValue(levels)}.`);
  if (levels.length !== columns)
    throw fieldError(
      path,
      `holds ${levels.length} levels, where the survey has ${columns} transmitters. Put null for one not heard.`,
    );
  const [heard, dbm]: number[][] = [[], []];
  for (let column = 0; column < columns; column++) {
    const level = levels[column];
    if (level === null || Number.isNaN(level)) continue;
    heard.push(column);
    dbm.push(
      typeof level === "number" && Math.abs(level) <= LEVELS.max
        ? level
        : requireNumber(`${path}[${column}]`, level, LEVELS),
    );
  }
  return { heard, dbm };
}

export const onlyColumns = ({ heard, dbm }: Scan, isKept: (column: number) => boolean): Scan => ({
  heard: heard.filter(isKept),
  dbm: dbm.filter((_, k) => isKept(heard[k])),
});

export const weakestOf = (scans: readonly Scan[]) =>
  scans.reduce((least, { dbm }) => dbm.reduce((a, b) => Math.min(a, b), least), Infinity);

/** Which columns any of the scans heard. */
export function knownIn(scans: readonly Scan[]): (column: number) => boolean {
  const known: boolean[] = [];
  for (const { heard } of scans) for (let k = 0; k < heard.length; k++) known[heard[k]] = true;
  return (column) => known[column] === true;
}

const labelField: Field<string | number> = {
  read: (value, path) => (typeof value === "string" ? value : requireNumber(path, value)),
  schema: {},
};
const surveyField = objectField({
  pointsM: listField(positionField, {
    min: LEAST_PLACES,
  }),
  rssDbm: listField<unknown>({ read: (value) => value, schema: {} }),
  floors: orNone(listField(labelField)),
  buildings: orNone(listField(labelField)),
  transmittersM: orNone(listField(orNone(positionField))),
  senders: orNone(listField(numberField({ min: 0, integer: true }))),
});

function requireFixedSenders(rows: readonly Row[], columns: number): void {
  const firstRow = new Map<number | null, number>();
  for (const [i, { sender, at }] of rows.entries()) {
    requireNumber(`senders[${i}]`, sender, { below: columns, remedy: "It is a column of rssDbm, from 0." });
    const first = firstRow.get(sender) ?? i;
    if (String(rows[first].at) !== String(at))
      throw new InputError(`Rows ${first + 1} and ${i + 1} put one sender at two places. Correct one.`);
    firstRow.set(sender, first);
  }
}

export function readSurvey(survey: FingerprintSurvey, selfDbm: number): Survey {
  const { pointsM, transmittersM, ...lists } = surveyField.read(survey, "");
  for (const [name, list] of Object.entries(lists))
    if (list && list.length !== pointsM.length)
      throw fieldError(
        name,
        `has ${list.length} rows, and pointsM ${pointsM.length}. Give one for each position.`,
      );
  const { rssDbm, floors, buildings, senders } = lists;
  const columns = isList(rssDbm[0]) ? rssDbm[0].length : 0;
  if (transmittersM && transmittersM.length !== columns)
    throw fieldError(
      "transmittersM",
      `holds ${transmittersM.length} positions, where the survey has ${columns} transmitters. Put null for one that is not known.`,
    );
  const layers = new Map<string, Layer & { index: number }>();
  const rows = pointsM.map(([xM, yM], i): Row => {
    const labels = { floor: floors?.[i] ?? null, building: buildings?.[i] ?? null };
    const key = JSON.stringify(labels);
    const layer = layers.get(key) ?? { ...labels, index: layers.size };
    layers.set(key, layer);
    const sender = senders?.[i] ?? null;
    const levels = rssDbm[i];
    const withSelf =
      senders && isList(levels) ? Array.from(levels, (level, k) => (k === sender ? selfDbm : level)) : levels;
    return { ...scanOf(withSelf, `rssDbm[${i}]`, columns), at: [xM, yM], layer: layer.index, sender };
  });
  if (senders) requireFixedSenders(rows, columns);
  const heardBy = rows.filter(({ heard }) => heard.length > (senders ? 1 : 0));
  const places = new Set(heardBy.map(({ at }) => String(at))).size;
  if (places < LEAST_PLACES)
    throw new InputError(
      `The survey has readings at ${places} distinct ${places === 1 ? "place" : "places"}, and needs ${LEAST_PLACES} or more.`,
    );
  return {
    rows,
    columns,
    layers: [...layers.values()].map(({ floor, building }) => ({ floor, building })),
    hasSenders: senders !== null,
    transmittersM,
  };
}
