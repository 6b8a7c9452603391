// The methods of Agrawal and Patwari (2011) that go through ranges to the access points.
import type { Point } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";
import { leastSquares } from "@shadowfield/linalg";
import { minimize } from "@shadowfield/numerics";
import { dot } from "@shadowfield/numerics/parts";
import type { Flag, Region } from "../api.js";
import { boxAround, gapBetween, spanOf } from "./places.js";
import { type Reference, referencesOf, signalSpace } from "./references.js";
import type { Row, Survey } from "./survey.js";
import { type Guess, indexOfLeast, type Method } from "./tuning.js";

type Space = ReturnType<typeof signalSpace>;

/** The natural logarithms of the ranges to the senders in range: equations 1.16 to 1.20, with fingerprints as rows. */
export function mappedLogRanges(
  references: readonly Reference[],
  { tag, matrix, inRange }: ReturnType<Space["against"]>,
  dropped: number | null,
): number[] {
  const leastM = references.reduce(
    (least, from) =>
      references.reduce((own, to) => Math.min(own, gapBetween(from.at, to.at) || Infinity), least),
    Number.MAX_VALUE,
  );
  // The tag's fingerprint as a mix of the senders': the same mix of their log distances is sᵀ pinv(S) ln D.
  const columns = [...tag.keys()].filter((column) => column !== dropped);
  const { solution } = leastSquares(
    columns.map((column) => inRange.map((i) => matrix[i][column])),
    columns.map((column) => tag[column]),
  );
  return inRange.map((to) =>
    dot(
      solution,
      inRange.map((from) => Math.log(gapBetween(references[from].at, references[to].at) || leastM / Math.E)),
    ),
  );
}

/** Regresses the readings between senders on their distances: section 1.3.1. */
export function fitPathLoss(rows: readonly Row[]): { referenceDbm: number; exponent: number } {
  const places = new Map(rows.map(({ sender, at }) => [sender, at]));
  const links = rows.flatMap(({ at, heard, dbm }) =>
    heard.flatMap((column, k) => {
      const distanceM = gapBetween(at, places.get(column) ?? at);
      return distanceM > 0 ? [{ gain: -10 * Math.log10(distanceM), dbm: dbm[k] }] : [];
    }),
  );
  const [gain, level] = (["gain", "dbm"] as const).map((key) =>
    links.reduce((sum, link) => sum + link[key] / links.length, 0),
  );
  const gains = links.map((link) => link.gain - gain);
  // Links of one length say nothing of the slope, so that of free space stands in.
  const exponent =
    dot(gains, gains) > 1e-9
      ? dot(
          gains,
          links.map(({ dbm }) => dbm),
        ) / dot(gains, gains)
      : 2;
  return { referenceDbm: level - exponent * gain, exponent };
}

const [CELLS, STARTS] = [24, 5];

/** The least of a cost in a region, from the best local minima of a grid. */
function searchIn(region: Region, cost: (at: Point) => number): { at: Point; flags: Flag[] } {
  const { minXM, maxXM, minYM, maxYM } = region;
  const unit = (share: number) => Math.max(0, Math.min(1, share));
  const placeOf = ([u, v]: readonly number[]) => [
    minXM + unit(u) * (maxXM - minXM),
    minYM + unit(v) * (maxYM - minYM),
  ];
  const shares = Array.from({ length: CELLS + 1 }, (_, k) => k / CELLS);
  const costs = shares.map((u) => shares.map((v) => cost(placeOf([u, v]))));
  const isLocal = (i: number, j: number) =>
    [-1, 0, 1].every((di) => [-1, 0, 1].every((dj) => !(costs[i + di]?.[j + dj] < costs[i][j])));
  // Outside the region the cost is that of its edge, plus a slope that leads back.
  const fenced = (point: readonly number[]) =>
    cost(placeOf(point)) * (1 + gapBetween(point, point.map(unit)));
  const [best, ...others] = shares
    .flatMap((u, i) =>
      shares.flatMap((v, j) => (isLocal(i, j) ? [{ point: [u, v], value: costs[i][j] }] : [])),
    )
    .sort((a, b) => a.value - b.value)
    .slice(0, STARTS)
    .map(({ point }) =>
      minimize(fenced, point, {
        step: point.map((share) => (share > 0.5 ? -0.5 : 0.5) / CELLS),
        tolerance: 1e-4,
      }),
    )
    .sort((a, b) => a.value - b.value);
  const at = placeOf(best.point);
  const hasRival = others.some(
    ({ point, value }) =>
      value <= 1.1 * best.value + 1e-9 && gapBetween(placeOf(point), at) > 0.15 * spanOf(region),
  );
  const isOnEdge = best.point.some((share) => Math.abs(share - 0.5) > 0.499);
  return {
    at,
    flags: [...(hasRival ? ["mirror-ambiguity" as const] : []), ...(isOnEdge ? ["on-edge" as const] : [])],
  };
}

/** The senders' box, widened if they stand in a line. */
function regionAround(rows: readonly Row[]): Region {
  const box = boxAround(rows);
  const [padX, padY] = [box.maxXM - box.minXM, box.maxYM - box.minYM].map((sideM) =>
    sideM < 0.01 * spanOf(box) ? spanOf(box) / 2 : 0,
  );
  return {
    minXM: box.minXM - padX,
    maxXM: box.maxXM + padX,
    minYM: box.minYM - padY,
    maxYM: box.maxYM + padY,
  };
}

/** Keeps a logarithm finite on top of an access point. */
const LEAST_RANGE_M = 1e-9;

export function rangingMethod(
  survey: Survey,
  name: "sdm-log" | "sdm-linear" | "log-distance",
  { floorDbm, region: given }: { floorDbm: number | null; region: Region | null },
): Method {
  if (!survey.hasSenders)
    throw fieldError(
      "method",
      `"${name}" needs access points that survey each other: one row for each, at its own place, naming it as the sender. For other surveys use "auto".`,
    );
  const region = given ?? regionAround(referencesOf(survey.rows).map(({ snapshots }) => snapshots[0]));
  return {
    choices: [name === "log-distance" ? fitPathLoss(survey.rows) : {}],
    fit(rows, dropped) {
      const { references, against } = signalSpace(rows, survey.columns, floorDbm);
      const { referenceDbm, exponent } = fitPathLoss(rows);
      return (scan): Guess[] => {
        const compared = against(scan);
        const senders = compared.inRange.map((i) => references[i]);
        const levels = senders.map(({ sender }) => compared.tag[Number(sender)]);
        const logRanges = name === "log-distance" ? [] : mappedLogRanges(references, compared, dropped);
        const residualAt = {
          "sdm-log": (rangeM: number, i: number) => Math.log(rangeM) - logRanges[i],
          "sdm-linear": (rangeM: number, i: number) => rangeM - Math.exp(Math.min(40, logRanges[i])),
          "log-distance": (rangeM: number, i: number) =>
            levels[i] - referenceDbm + 10 * exponent * Math.log10(rangeM),
        }[name];
        const { at, flags } = searchIn(region, (point) =>
          senders.reduce(
            (sum, sender, i) =>
              sum + residualAt(Math.max(LEAST_RANGE_M, gapBetween(point, sender.at)), i) ** 2,
            0,
          ),
        );
        const strongest = senders[indexOfLeast(levels.map((level) => -level))];
        const isWeak = senders.filter(({ sender }) => scan.heard.includes(Number(sender))).length < 3;
        return [
          {
            at,
            spread: [0, 0, 0],
            layers: new Map([[strongest.layer, 1]]),
            flags: isWeak ? [...flags, "weak-data"] : flags,
          },
        ];
      };
    },
  };
}
