// The survey as Agrawal and Patwari (2011) use it: a matrix S with one row for each reference place.
import type { Point } from "@shadowfield/core";
import { sampleMean } from "@shadowfield/numerics";
import { groupedBy } from "@shadowfield/numerics/parts";
import { type Row, type Scan, weakestOf } from "./survey.js";

export interface Reference {
  readonly at: Point;
  readonly layer: number;
  readonly sender: number | null;
  readonly snapshots: readonly Row[];
}

/** One for each sender, in the order of their columns, or else for each place. */
export function referencesOf(rows: readonly Row[]): Reference[] {
  return [...groupedBy(rows, ({ sender, at, layer }) => sender ?? `${at} ${layer}`).values()]
    .map((snapshots) => ({
      at: snapshots[0].at,
      layer: snapshots[0].layer,
      sender: snapshots[0].sender,
      snapshots,
    }))
    .sort((a, b) => Number(a.sender) - Number(b.sender));
}

export function filled({ heard, dbm }: Scan, columns: number, floorDbm: number): Float64Array {
  const levels = new Float64Array(columns).fill(floorDbm);
  heard.forEach((column, k) => (levels[column] = dbm[k]));
  return levels;
}

export function squaredDistance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += (a[k] - b[k]) ** 2;
  return sum;
}

/** Remembers the result for the last key. */
export function rememberLast<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  let last: { key: Key; value: Value } | undefined;
  return (key) => (last?.key === key ? last : (last = { key, value: make(key) })).value;
}

/** The references, and a way to set a tag's scan against them. */
export function signalSpace(rows: readonly Row[], columns: number, givenFloorDbm: number | null) {
  const references = referencesOf(rows);
  const weakestDbm = weakestOf(rows);
  const matrixAt = rememberLast((floorDbm: number) =>
    references.map(({ snapshots }) => {
      const all = snapshots.map((snapshot) => filled(snapshot, columns, floorDbm));
      return all.length === 1
        ? all[0]
        : all[0].map((_, column) => sampleMean(all.map((levels) => levels[column])));
    }),
  );
  return {
    references,
    against(scan: Scan) {
      const floorDbm = givenFloorDbm ?? Math.min(weakestDbm, weakestOf([scan])) - 1;
      const all = [...references.keys()];
      const heardBy = all.filter((i) => scan.heard.includes(references[i].sender ?? -1));
      return {
        floorDbm,
        tag: filled(scan, columns, floorDbm),
        matrix: matrixAt(floorDbm),
        /** The paper's H: the senders that hear the tag. A survey without any offers every place. */
        inRange: heardBy.length > 0 ? heardBy : all,
      };
    },
  };
}
