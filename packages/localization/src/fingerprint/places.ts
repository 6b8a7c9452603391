// The geometry of a survey: its places, merged into cells where there are too many.
import type { Point } from "@shadowfield/core";
import { sampleMean, sampleQuantile } from "@shadowfield/numerics";
import { groupedBy } from "@shadowfield/numerics/parts";
import type { Region } from "../api.js";
import { boxOf } from "../geometry.js";

interface Placed {
  readonly at: Point;
}

export const squaredGap = (a: Point, b: Point) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;

export const gapBetween = (a: Point, b: Point) => Math.sqrt(squaredGap(a, b));

export const centroidOf = (items: readonly Placed[]): Point =>
  [0, 1].map((k) => items[0].at[k] + sampleMean(items.map(({ at }) => at[k] - items[0].at[k])));

export const boxAround = (items: readonly Placed[]) => boxOf(items.map(({ at }) => at));

export const spanOf = ({ minXM, maxXM, minYM, maxYM }: Region) => Math.max(maxXM - minXM, maxYM - minYM);

/** More cells than this along an axis would not fit a key. */
const MOST_CELLS = 2 ** 24;

/** The items at each distinct place or, if those are more than `most`, in each square of about the finest grid that leaves no more. */
export function cellsOf<T extends Placed>(items: readonly T[], most: number): T[][] {
  const places = [...groupedBy(items, ({ at }) => `${at[0]} ${at[1]}`).values()].sort(
    ([a], [b]) => a.at[0] - b.at[0] || a.at[1] - b.at[1],
  );
  if (places.length <= most) return places;
  const box = boxAround(items);
  const keyAt = (sideM: number) => (place: readonly T[]) =>
    Math.floor((place[0].at[0] - box.minXM) / sideM) * 2 * MOST_CELLS +
    Math.floor((place[0].at[1] - box.minYM) / sideM);
  let [fineM, coarseM] = [spanOf(box) / MOST_CELLS, spanOf(box)];
  while (coarseM > 1.02 * fineM) {
    const sideM = Math.sqrt(fineM * coarseM);
    if (new Set(places.map(keyAt(sideM))).size > most) fineM = sideM;
    else coarseM = sideM;
  }
  return [...groupedBy(places, keyAt(coarseM)).values()].map((cell) => cell.flat());
}

/** The usual distance to the third nearest place: the step of a grid, and not fooled by pairs. 0 for a single place. */
export function spacingOf(places: readonly Point[]): number {
  const rank = Math.min(3, places.length - 1);
  return sampleQuantile(
    places.map((from) => Float64Array.from(places, (to) => gapBetween(from, to)).sort()[rank]),
    0.5,
  );
}

/** At most `most` of the items, evenly spread. */
export const spreadOver = <T>(items: readonly T[], most: number): readonly T[] =>
  items.length <= most
    ? items
    : Array.from({ length: most }, (_, k) => items[Math.floor(((k + 0.5) * items.length) / most)]);
