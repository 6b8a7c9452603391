import { InputError, type Point } from "@shadowfield/core";
import { describeValue, fieldTypeError, isList } from "@shadowfield/core/parts";
import { readPoint } from "@shadowfield/fields/parts";
import type { Link, LinkEnd } from "./api.js";

/** A checked link. */
export interface Ends {
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** Empty where the method needs no names. */
  readonly fromId: string;
  readonly toId: string;
}

/** What a method needs of its links. */
export interface EndRules {
  readonly name: string;
  readonly dimensions: number;
  readonly reciprocal: boolean;
  readonly needsIds?: boolean;
}

export const positionOf = (end: LinkEnd) =>
  (isList(end) ? end : ((end as { positionM: Point } | null)?.positionM ?? end)) as Point;

function idOf(name: string, end: LinkEnd, rules: EndRules): string {
  if (!rules.needsIds) return "";
  const { id } = end as { id?: unknown };
  if (typeof id === "string" || Number.isFinite(id)) return String(id);
  throw new InputError(
    `The method "${rules.name}" must know which node is which. Give ${name} as { id, positionM }.`,
  );
}

function isInOrder({ from, to, fromId, toId }: Ends): boolean {
  for (let axis = 0; axis < from.length; axis++) if (from[axis] !== to[axis]) return from[axis] < to[axis];
  return fromId <= toId;
}

export const reversed = ({ from, to, fromId, toId }: Ends): Ends => ({
  from: to,
  to: from,
  fromId: toId,
  toId: fromId,
});

/** A reciprocal method gets its ends in one order, so that swapping them cannot change even the rounding. */
export function readLink(name: string, link: Link, rules: EndRules): Ends {
  if (!Array.isArray(link) || link.length !== 2)
    throw fieldTypeError(name, `must be a pair of ends, but is ${describeValue(link)}.`);
  const [first, second] = [`${name}[0]`, `${name}[1]`];
  const ends = {
    from: readPoint(first, positionOf(link[0]), rules.dimensions),
    to: readPoint(second, positionOf(link[1]), rules.dimensions),
    fromId: idOf(first, link[0], rules),
    toId: idOf(second, link[1], rules),
  };
  return !rules.reciprocal || isInOrder(ends) ? ends : reversed(ends);
}

export function requireLinks(links: readonly Link[]): readonly Link[] {
  if (Array.isArray(links)) return links;
  throw fieldTypeError("links", `must be a list, but is ${describeValue(links)}.`);
}

export const readLinks = (links: readonly Link[], rules: EndRules) =>
  requireLinks(links).map((link, i) => readLink(`links[${i}]`, link, rules));

export function lengthOf({ from, to }: Pick<Ends, "from" | "to">): number {
  let square = 0;
  for (let axis = 0; axis < from.length; axis++) square += (to[axis] - from[axis]) * (to[axis] - from[axis]);
  return Math.sqrt(square);
}

/** The coordinates of the named ends of every link, one after another. */
export function coordinatesOf(links: readonly Ends[], ...which: readonly ("from" | "to")[]): Float64Array {
  const axes = links[0]?.from.length ?? 0;
  const coordinates = new Float64Array(links.length * which.length * axes);
  let k = 0;
  for (const link of links)
    for (const end of which) for (let axis = 0; axis < axes; axis++) coordinates[k++] = link[end][axis];
  return coordinates;
}
