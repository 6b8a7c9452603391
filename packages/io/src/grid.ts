import { InputError, type Point } from "@shadowfield/core";
import { requireKeys, requireNumber } from "@shadowfield/core/parts";

/** Square cells in rows, with row 0 at the lowest y. */
export interface CellGrid {
  /** The cells along x and along y. */
  readonly size: readonly [number, number];
  /** The side of a cell. */
  readonly stepM: number;
  /** The middle of cell (0, 0). */
  readonly originM: Point;
}

/** What is fixed of a grid. The rest is chosen. */
export interface GridChoice {
  /** The cells along x and along y. */
  readonly size?: readonly number[];
  /** The side of a cell. */
  readonly stepM?: number;
  /** Without either: the cells along the longer side. Default 200. */
  readonly cells?: number;
}

const MAX_CELLS = 4e6;

/**
 * A grid about the middle of the points, which covers them unless both its size and its step are given.
 * @example
 * gridOver([[0, 0], [100, 50]], { stepM: 26 }).size; // [4, 2]
 */
export function gridOver(pointsM: readonly Point[], choice: GridChoice = {}): CellGrid {
  const { size, stepM: step, cells = 200 } = requireKeys("", choice, ["size", "stepM", "cells"]);
  const bounds = [0, 1].map((axis) =>
    pointsM.reduce(
      ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
      [Infinity, -Infinity],
    ),
  );
  const longest = Math.max(...bounds.map(([low, high]) => high - low)) || 1;
  // A straight route gets some width.
  const spans = bounds.map(([low, high]) => 1.04 * Math.max(high - low, longest / 5));
  size?.forEach((count) => requireNumber("size", count, { integer: true, min: 1 }));
  const stepM =
    step === undefined
      ? Math.max(...spans.map((span, axis) => span / (size?.[axis] ?? cells)))
      : requireNumber("stepM", step, { above: 0 });
  const [nx, ny] = size ?? spans.map((span) => Math.ceil(span / stepM - 1e-9));
  if (nx * ny > MAX_CELLS)
    throw new InputError(
      `A grid of ${nx} × ${ny} has more than the ${MAX_CELLS} cells that are worked out at once. Take a longer step.`,
    );
  return {
    size: [nx, ny],
    stepM,
    originM: bounds.map(([low, high], axis) => (low + high - stepM * ([nx, ny][axis] - 1)) / 2),
  };
}

/**
 * The middle of every cell, a row after another.
 * @example
 * gridCells({ size: [2, 1], stepM: 5, originM: [0, 0] }); // [[0, 0], [5, 0]]
 */
export const gridCells = ({ size: [nx, ny], stepM, originM }: CellGrid): Point[] =>
  Array.from({ length: nx * ny }, (_, k) => [
    originM[0] + (k % nx) * stepM,
    originM[1] + Math.floor(k / nx) * stepM,
  ]);
