import { type Field, InputError, listField, numberField, orNone, type Point } from "@shadowfield/core";
import { describeValue, fieldError, objectField, suggestName, textField } from "@shadowfield/core/parts";
import { boundsOf, squareBetween } from "@shadowfield/kriging/parts";
import type { Transmitter } from "@shadowfield/model";
import type { Survey } from "./api.js";

/** A checked survey. Points are about `originM` and rounded to a micrometre, so that a shift of all coordinates changes no digit. */
export interface Rows {
  readonly rssDbm: readonly number[];
  readonly points: readonly Point[] | null;
  readonly distancesM: readonly number[] | null;
  /** Each reading's place in `transmitters`. */
  readonly groups: readonly number[];
  readonly transmitters: readonly Transmitter[];
  readonly originM: Point;
}

const MAX_ROWS = 1e6;

export const pointField: Field<Point> = listField(numberField({ min: -1e10, max: 1e10 }), { min: 2, max: 3 });
export const transmitterFields = { id: orNone(textField()), positionM: orNone(pointField) };

const surveyField = objectField({
  rssDbm: listField(numberField({ min: -1e4, max: 1e4 }), { min: 1, max: MAX_ROWS }),
  pointsM: orNone(listField(pointField)),
  distancesM: orNone(listField(numberField({ min: 0 }))),
  transmitterM: orNone(pointField),
  transmitterIds: orNone(listField(textField())),
  // A fit's transmitters, which have a power too, are welcome.
  transmitters: orNone(
    listField<Transmitter>({
      read: (value, path) =>
        objectField({ ...transmitterFields, powerDbm: orNone(numberField()) }).read(value, path),
      schema: {},
    }),
  ),
});

export const localTo = (originM: Point, point: Point): Point =>
  point.map((x, axis) => Math.round(1e6 * (x - (originM[axis] ?? 0))) / 1e6 + 0);

export const distanceBetween = (a: Point, b: Point) => Math.sqrt(squareBetween(a, b));

export function readRows(survey: Survey): Rows {
  const {
    rssDbm,
    pointsM,
    distancesM,
    transmitterM,
    transmitterIds,
    transmitters: listed,
  } = surveyField.read(survey, "survey");
  for (const [name, list] of Object.entries({ pointsM, distancesM, transmitterIds }))
    if (list && list.length !== rssDbm.length)
      throw fieldError(
        `survey.${name}`,
        `must hold one entry for each of the ${rssDbm.length} readings, but holds ${list.length}.`,
      );
  if (transmitterM && (transmitterIds || listed))
    throw fieldError(
      "transmitterM",
      "is for a single transmitter. With several, give transmitterIds and transmitters.",
    );
  if (!transmitterIds && listed && listed.length > 1)
    throw new InputError("With several transmitters, transmitterIds must say which each reading is from.");
  const known = new Map(listed?.map(({ id, positionM }) => [id, positionM]));
  const transmitters: Transmitter[] = transmitterIds
    ? [...new Set(transmitterIds)].sort().map((id) => {
        if (!listed || known.has(id)) return { id, positionM: known.get(id) ?? null };
        throw new InputError(
          `The transmitter ${describeValue(id)} has no position. ${suggestName(
            id,
            listed.slice(0, 30).map(({ id }) => String(id)),
          )}`,
        );
      })
    : [{ id: listed?.[0]?.id ?? null, positionM: transmitterM ?? listed?.[0]?.positionM ?? null }];
  const places = new Map(transmitters.map(({ id }, k) => [id, k]));
  const groups = rssDbm.map((_, i) => (transmitterIds ? Number(places.get(transmitterIds[i])) : 0));
  const originM = [0, 1].map(
    (axis) => pointsM?.reduce((least, point) => Math.min(least, point[axis]), Infinity) ?? 0,
  );
  const points = pointsM?.map((point) => localTo(originM, point)) ?? null;
  const sites = transmitters.map(({ positionM }) => positionM && localTo(originM, positionM));
  const measured =
    points && sites.every((site) => site !== null)
      ? points.map((point, i) => distanceBetween(point, sites[groups[i]]))
      : null;
  return { rssDbm, points, distancesM: measured ?? distancesM, groups, transmitters, originM };
}

/** The same survey with only these readings. */
export function subset(rows: Rows, kept: readonly number[]): Rows {
  const pick = <T>(list: readonly T[]) => kept.map((i) => list[i]);
  return {
    ...rows,
    rssDbm: pick(rows.rssDbm),
    groups: pick(rows.groups),
    points: rows.points && pick(rows.points),
    distancesM: rows.distancesM && pick(rows.distancesM),
  };
}

/** The diagonal of the box around the points. */
export const extentOf = (points: readonly Point[]) =>
  Math.hypot(...boundsOf(points).map(([low, high]) => high - low));

/** At most `most` of the items, evenly spaced. */
export const thinned = <T>(items: readonly T[], most: number): T[] =>
  Array.from(
    { length: Math.min(most, items.length) },
    (_, k) => items[Math.floor(k * Math.max(1, items.length / most))],
  );

/** Contiguous blocks of equal count, by cutting across the longer side. */
export function blocksOf(indices: number[], points: readonly Point[], count: number): number[][] {
  if (count === 1) return [indices];
  const [width, height] = boundsOf(indices.map((i) => points[i])).map(([low, high]) => high - low);
  const axis = width >= height ? 0 : 1;
  const sorted = indices.toSorted(
    (i, j) => points[i][axis] - points[j][axis] || points[i][1 - axis] - points[j][1 - axis],
  );
  const cut = Math.round((sorted.length * (count >> 1)) / count);
  return [
    ...blocksOf(sorted.slice(0, cut), points, count >> 1),
    ...blocksOf(sorted.slice(cut), points, count - (count >> 1)),
  ];
}
