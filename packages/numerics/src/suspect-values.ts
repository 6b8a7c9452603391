import { groupedBy, sampleQuantile } from "./statistics.js";

/** A value that may stand for "no reading", or for the end of the receiver's range. */
export interface SuspectValue {
  readonly value: number;
  /** The indices of the readings that have it. */
  readonly rows: readonly number[];
  readonly reason: "marker" | "floor" | "ceiling";
}

const MARKERS = [
  0, 100, 127, -127, -128, 255, -200, -255, -999, 999, -9999, 9999, 65535, -32768, 32767, 2147483647,
];

/** Usual markers that stand apart from the other readings, and piles at the lowest or highest one. */
export function suspectValues(rssDbm: ArrayLike<number>): SuspectValue[] {
  const byValue = groupedBy(Array.from(rssDbm).keys(), (i) => rssDbm[i]);
  const rowsAt = (value: number) => byValue.get(value) ?? [];
  const others = [...byValue.keys()].filter((value) => !MARKERS.includes(value)).sort((a, b) => a - b);
  const ordinary = Array.from(rssDbm).filter((value) => !MARKERS.includes(value));
  const [low, high] = others.length > 0 ? [0.005, 0.995].map((p) => sampleQuantile(ordinary, p)) : [0, 0];
  const markers = MARKERS.filter(
    (value) => byValue.has(value) && others.length > 0 && (value < low - 15 || value > high + 15),
  );
  const values = [...byValue.keys()].filter((value) => !markers.includes(value)).sort((a, b) => a - b);
  const piles = (["floor", "ceiling"] as const).flatMap((reason) => {
    const [end, ...next] = reason === "floor" ? values.slice(0, 5) : values.slice(-5).reverse();
    const rivals = Math.max(...next.map((value) => rowsAt(value).length));
    return next.length === 4 && rowsAt(end).length >= Math.max(5, 3 * rivals + 2, 0.005 * rssDbm.length)
      ? [{ value: end, reason }]
      : [];
  });
  // A marker such as −101 can lie among true readings, and shows by its count alone.
  const [commonest, ...rest] = values.toSorted((a, b) => rowsAt(b).length - rowsAt(a).length);
  const isPile =
    rest.length >= 10 &&
    rowsAt(commonest).length >= Math.max(0.02 * rssDbm.length, 10 * rowsAt(rest[0]).length);
  if (isPile && piles.every(({ value }) => value !== commonest))
    piles.push({ value: commonest, reason: "floor" });
  return [...markers.map((value) => ({ value, reason: "marker" as const })), ...piles].map((found) => ({
    ...found,
    rows: rowsAt(found.value),
  }));
}
