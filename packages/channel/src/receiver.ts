// Zanella (2016), section VI.
import { listField, numberField, withDefault } from "@shadowfield/core";
import { fieldError, objectField, textField } from "@shadowfield/core/parts";
import { cholesky, solve } from "@shadowfield/linalg";
import { sampleMean } from "@shadowfield/numerics";
import { groupedBy } from "@shadowfield/numerics/parts";
import { total } from "./readings.js";

/** The true levels that give a reading. */
export interface Preimages {
  /** In rising order. Several mean that the curve folds there, and none that the reading is beyond it. */
  readonly levelsDbm: readonly number[];
  /** Their mean, or `null` if there is none. */
  readonly meanDbm: number | null;
}

/**
 * Undoes a receiver's piecewise-linear response. Subtract the node's own offset here, not after.
 * @param options - `curve` holds [true level, reading] in dBm, by rising true level.
 */
export function invertResponse(options: {
  readonly curve: readonly (readonly number[])[];
  readonly readingDbm: number;
  readonly offsetDb?: number;
}): Preimages {
  const { curve, readingDbm, offsetDb } = objectField({
    curve: listField(listField(numberField(), { min: 2, max: 2 }), { min: 2 }),
    readingDbm: numberField(),
    offsetDb: withDefault(numberField(), 0),
  }).read(options, "");
  const reading = readingDbm - offsetDb;
  const found = curve.slice(1).flatMap(([level, shown], k) => {
    const [before, shownBefore] = curve[k];
    if (level <= before)
      throw fieldError("curve", `must rise in its true levels, but ${level} follows ${before}.`);
    if ((reading - shown) * (reading - shownBefore) > 0) return [];
    return shown === shownBefore
      ? [before, level]
      : [before + ((level - before) * (reading - shownBefore)) / (shown - shownBefore)];
  });
  const levelsDbm = found.filter((level, k) => !(level - found[k - 1] < 1e-9));
  return { levelsDbm, meanDbm: levelsDbm.length > 0 ? total(levelsDbm) / levelsDbm.length : null };
}

/** What one node read of another. */
export interface DirectedReading {
  /** The node that sent. */
  readonly from: string;
  /** The node that received. */
  readonly to: string;
  readonly rssDbm: number;
}

/** The links that were read in both directions, with the mean reading at each end. */
function twoWayLinks(readings: readonly DirectedReading[]) {
  const checked = listField(objectField({ from: textField(), to: textField(), rssDbm: numberField() })).read(
    readings,
    "readings",
  );
  return [...groupedBy(checked, ({ from, to }) => JSON.stringify([from, to].sort())).values()].flatMap(
    (own) => {
      const { from: a, to: b } = own[0];
      const [atA, atB] = [a, b].map((end) => own.filter(({ to }) => to === end).map(({ rssDbm }) => rssDbm));
      return atA.length > 0 && a !== b ? [{ a, b, atADbm: sampleMean(atA), atBDbm: sampleMean(atB) }] : [];
    },
  );
}

/** How much a node reads too high. Unequal transmit powers look the same. */
export interface NodeOffset {
  /** As in the readings. */
  readonly id: string;
  readonly offsetDb: number;
  /** `null` if there are no more links than unknowns. */
  readonly standardErrorDb: number | null;
  /** The node that is held at 0: the first of those that links connect it to. */
  readonly relativeTo: string;
}

const MAX_NODES = 3000;

/** The receivers' offsets, by least squares over the links that were read in both directions. */
export function nodeOffsets(readings: readonly DirectedReading[]): NodeOffset[] {
  const links = twoWayLinks(readings);
  if (links.length === 0) return [];
  const ids = [...new Set(links.flatMap(({ a, b }) => [a, b]))];
  numberField({ max: MAX_NODES }).read(ids.length, "The number of nodes");
  const indexOf = new Map(ids.map((id, i) => [id, i]));
  const edges = links.map(({ a, b, atADbm, atBDbm }) => [
    Number(indexOf.get(a)),
    Number(indexOf.get(b)),
    atBDbm - atADbm,
  ]);
  const parents = [...ids.keys()];
  const rootOf = (i: number): number => (parents[i] === i ? i : (parents[i] = rootOf(parents[i])));
  for (const [i, j] of edges) parents[Math.max(rootOf(i), rootOf(j))] = Math.min(rootOf(i), rootOf(j));
  const isHeld = ids.map((_, i) => rootOf(i) === i);
  const normal = ids.map((_, i) => Float64Array.from(ids, (_, j) => Number(i === j && isHeld[i])));
  const pulls = new Float64Array(ids.length);
  for (const [i, j, gapDb] of edges)
    for (const [own, other, sign] of [
      [i, j, -1],
      [j, i, 1],
    ]) {
      if (isHeld[own] || i === j) continue;
      pulls[own] += sign * gapDb;
      normal[own][own]++;
      if (!isHeld[other]) normal[own][other]--;
    }
  const factor = cholesky(normal);
  const offsets = solve(factor, pulls);
  const inverse = solve(
    factor,
    ids.map((_, i) => pulls.map((_, j) => Number(i === j))),
  );
  const spare = edges.length - isHeld.filter((held) => !held).length;
  const variance = total(edges.map(([i, j, gapDb]) => (gapDb - offsets[j] + offsets[i]) ** 2)) / spare;
  return ids.map((id, i) => ({
    id,
    offsetDb: offsets[i],
    standardErrorDb: isHeld[i] ? 0 : spare > 0 ? Math.sqrt(variance * inverse[i][i]) : null,
    relativeTo: ids[rootOf(i)],
  }));
}
