import { toDegrees, toRadians } from "@shadowfield/core";
import type { Arc, Extent, Region } from "./api.js";

/** The corners of a polygon as [x, y], in either direction. */
export type Outline = readonly (readonly number[])[];

/** Each side as a start and a step. */
function sidesOf(outline: Outline) {
  return outline.map(([x, y], i) => {
    const [nextX, nextY] = outline[(i + 1) % outline.length];
    return { x, y, dx: nextX - x, dy: nextY - y };
  });
}

type Side = ReturnType<typeof sidesOf>[number];

function contains(sides: readonly Side[], xM: number, yM: number): boolean {
  let inside = false;
  sides.forEach(({ x, y, dx, dy }, i) => {
    const nextY = sides[(i + 1) % sides.length].y;
    if (y > yM !== nextY > yM && xM < x + (dx * (yM - y)) / dy) inside = !inside;
  });
  return inside;
}

/** Where along a side, from 0 to 1, its line comes nearest to the receiver, and how near. */
function footOf({ x, y, dx, dy }: Side) {
  const length = Math.sqrt(dx * dx + dy * dy);
  return { along: -(x * dx + y * dy) / length ** 2, distanceM: Math.abs(x * dy - y * dx) / length, length };
}

/** Each corner counts as within the circle or not, once, so the crossings pair up and arcs are inside and outside in turn. */
function arcsInside(sides: readonly Side[], radiusM: number): Arc[] {
  const isWithin = ({ x, y }: Side) => x * x + y * y < radiusM * radiusM;
  const crossingsDeg: number[] = [];
  sides.forEach((side, i) => {
    const [startsWithin, endsWithin] = [isWithin(side), isWithin(sides[(i + 1) % sides.length])];
    if (startsWithin && endsWithin) return;
    const { along, distanceM, length } = footOf(side);
    if (startsWithin === endsWithin && !(distanceM < radiusM && along > 0 && along < 1)) return;
    const halfChord = Math.sqrt(Math.max(0, radiusM ** 2 - distanceM ** 2)) / length;
    const bearingAt = (t: number) => toDegrees(Math.atan2(side.y + t * side.dy, side.x + t * side.dx));
    if (!startsWithin) crossingsDeg.push(bearingAt(along - halfChord));
    if (!endsWithin) crossingsDeg.push(bearingAt(along + halfChord));
  });
  if (crossingsDeg.length === 0) crossingsDeg.push(0);
  const arcs = crossingsDeg
    .sort((a, b) => a - b)
    .map((from, i): Arc => [from, crossingsDeg[i + 1] ?? crossingsDeg[0] + 360]);
  const longest = arcs.reduce(
    (best, [from, to], i) => (to - from > arcs[best][1] - arcs[best][0] ? i : best),
    0,
  );
  const middleRad = toRadians((arcs[longest][0] + arcs[longest][1]) / 2);
  const longestIsInside = contains(sides, radiusM * Math.cos(middleRad), radiusM * Math.sin(middleRad));
  return arcs.filter(([from, to], i) => to > from && ((i - longest) % 2 === 0) === longestIsInside);
}

/** The sector that a walk around the outline sweeps. */
function sweptSector(sides: readonly Side[]): Partial<Extent> {
  let bearingDeg = toDegrees(Math.atan2(sides[0].y, sides[0].x));
  let [fromDeg, toDeg] = [bearingDeg, bearingDeg];
  for (const { x, y, dx, dy } of sides) {
    bearingDeg += toDegrees(Math.atan2(x * dy - y * dx, x * (x + dx) + y * (y + dy)));
    [fromDeg, toDeg] = [Math.min(fromDeg, bearingDeg), Math.max(toDeg, bearingDeg)];
  }
  return toDeg - fromDeg < 360 ? { fromDeg, spanDeg: toDeg - fromDeg } : {};
}

/** A polygon of uniform density as the receiver sees it. */
export function polarView(outline: Outline): { region: Region; sector: Partial<Extent> } {
  const sides = sidesOf(outline);
  const feetM = sides
    .map(footOf)
    .flatMap(({ along, distanceM }) => (along > 0 && along < 1 ? [distanceM] : []));
  const edgesM = [...outline.map(([x, y]) => Math.hypot(x, y)), ...feetM];
  const holdsReceiver = contains(sides, 0, 0) || edgesM.includes(0);
  return {
    region: {
      edgesM: holdsReceiver ? [0, ...edgesM] : edgesM,
      arcsAt: (radiusM) => arcsInside(sides, radiusM),
    },
    sector: holdsReceiver ? {} : sweptSector(sides),
  };
}

/** The first two sides that cross each other, by the index of their first corner. */
export function firstCrossing(outline: Outline): [number, number] | undefined {
  const sides = sidesOf(outline);
  const turn = ({ x, y, dx, dy }: Side, [pointX, pointY]: readonly number[]) =>
    dx * (pointY - y) - dy * (pointX - x);
  const straddles = (i: number, j: number) =>
    turn(sides[i], outline[j]) * turn(sides[i], outline[(j + 1) % sides.length]) < 0;
  for (let i = 0; i < sides.length; i++) {
    for (let j = i + 2; j < sides.length - (i === 0 ? 1 : 0); j++)
      if (straddles(i, j) && straddles(j, i)) return [i, j];
  }
  return undefined;
}
