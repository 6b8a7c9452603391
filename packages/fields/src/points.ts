import type { Point } from "@shadowfield/core";
import { describeValue, fieldError, fieldTypeError, isList, requireNumber } from "@shadowfield/core/parts";
import type { Points } from "./api.js";

/** A thousand times the Earth's size. A double still resolves two micrometres there. */
const MAX_COORDINATE_M = 1e10;

const isCoordinate = (value: unknown) => typeof value === "number" && Math.abs(value) <= MAX_COORDINATE_M;

const refuse = (name: string, value: unknown) =>
  requireNumber(name, value, { min: -MAX_COORDINATE_M, max: MAX_COORDINATE_M });

function copyPoint(
  point: Point,
  target: Float64Array,
  at: number,
  dimensions: number,
  nameOf: () => string,
): void {
  if (!isList(point) || point.length < 2 || point.length > 3)
    throw fieldTypeError(nameOf(), `must be [x, y] or [x, y, z], but is ${describeValue(point)}.`);
  if (point.length > dimensions && point[2] !== 0)
    throw fieldError(
      nameOf(),
      `has a height, but this lies in a plane. Drop the height, or set dimensions to 3.`,
    );
  for (let axis = 0; axis < Math.min(dimensions, point.length); axis++)
    // Adding 0 turns −0 into 0.
    target[at + axis] = isCoordinate(point[axis])
      ? point[axis] + 0
      : refuse(`${nameOf()}[${axis}]`, point[axis]);
}

/** A checked point with exactly `dimensions` coordinates. */
export function readPoint(name: string, point: Point, dimensions: number): Float64Array {
  const coordinates = new Float64Array(dimensions);
  copyPoint(point, coordinates, 0, dimensions, () => name);
  return coordinates;
}

/** The checked coordinates of all the points, a point after another. */
export function readPoints(name: string, points: Points, dimensions: number): Float64Array {
  if (points instanceof Float64Array) {
    if (points.length % dimensions !== 0)
      throw fieldError(
        name,
        `must hold ${dimensions} coordinates for each point, but holds ${points.length}.`,
      );
    for (let k = 0; k < points.length; k++) if (!isCoordinate(points[k])) refuse(`${name}[${k}]`, points[k]);
    return points;
  }
  if (!Array.isArray(points))
    throw fieldTypeError(name, `must be a list of points, but is ${describeValue(points)}.`);
  const coordinates = new Float64Array(points.length * dimensions);
  let i = 0;
  const nameOf = () => `${name}[${i}]`;
  for (; i < points.length; i++) copyPoint(points[i], coordinates, i * dimensions, dimensions, nameOf);
  return coordinates;
}

export const pointsIn = (coordinates: Float64Array, dimensions: number): Point[] =>
  Array.from({ length: coordinates.length / dimensions }, (_, i) => [
    ...coordinates.subarray(i * dimensions, (i + 1) * dimensions),
  ]);

/** True if every coordinate is equal. */
export function isSamePoint(first: Float64Array, second: Float64Array): boolean {
  for (let axis = 0; axis < first.length; axis++) if (first[axis] !== second[axis]) return false;
  return true;
}
