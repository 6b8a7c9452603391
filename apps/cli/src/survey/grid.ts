import { InputError, type Point } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import type { Grid } from "@shadowfield/fields";

const MAX_CELLS = 4e6;

/** A grid of square cells about the middle of the points. What is not given is chosen to cover them. */
export function gridOver(
  pointsM: readonly Point[],
  size: readonly number[] | undefined,
  step: number | undefined,
  cells = 200,
): Required<Grid> {
  const bounds = [0, 1].map((axis) =>
    pointsM.reduce(
      ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
      [Infinity, -Infinity],
    ),
  );
  const longest = Math.max(...bounds.map(([low, high]) => high - low)) || 1;
  // A straight route gets some width.
  const spans = bounds.map(([low, high]) => 1.04 * Math.max(high - low, longest / 5));
  size?.forEach((count) => requireNumber("--size", count, { integer: true, min: 1 }));
  const stepM =
    step === undefined
      ? Math.max(...spans.map((span, axis) => span / (size?.[axis] ?? cells)))
      : requireNumber("--step", step, { above: 0 });
  const [nx, ny] = size ?? spans.map((span) => Math.ceil(span / stepM - 1e-9));
  if (nx * ny > MAX_CELLS)
    throw new InputError(
      `A grid of ${nx} × ${ny} has more than the ${MAX_CELLS} cells that are predicted at once. Take a longer step.`,
    );
  return {
    size: [nx, ny],
    stepM,
    originM: bounds.map(([low, high], axis) => (low + high - stepM * ([nx, ny][axis] - 1)) / 2),
  };
}

export const cellsOf = ({ size: [nx, ny], stepM, originM }: Required<Grid>): Point[] =>
  Array.from({ length: nx * ny }, (_, k) => [
    originM[0] + (k % nx) * stepM,
    originM[1] + Math.floor(k / nx) * stepM,
  ]);
