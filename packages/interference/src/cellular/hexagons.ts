// A grid of hexagons of unit side, with the nearest site √3 away along x.
import type { Random } from "@shadowfield/core";
import { gaussLegendre } from "@shadowfield/numerics";

export type Cell = readonly [i: number, j: number];
export type Place = readonly [x: number, y: number];

export const siteOf = ([i, j]: Cell): Place => [Math.sqrt(3) * (i + j / 2), 1.5 * j];

/** Every cell within `rings` of the origin, which comes first. */
export function cellsWithin(rings: number): Cell[] {
  const cells: Cell[] = [[0, 0]];
  for (let i = -rings; i <= rings; i++)
    for (let j = -rings; j <= rings; j++)
      if ((i !== 0 || j !== 0) && Math.abs(i + j) <= rings) cells.push([i, j]);
  return cells;
}

/** The step to a nearest cell on the same channel, if a cluster of this size exists: size = i² + ij + j². */
export const reuseStep = (size: number): Cell | undefined =>
  cellsWithin(2 * Math.ceil(Math.sqrt(size))).find(
    ([i, j]) => i >= j && j >= 0 && i * i + i * j + j * j === size,
  );

/** True if the cell is a whole combination of the step and its turn by 60°. */
export function sharesChannel([i, j]: Cell, [a, b]: Cell): boolean {
  const size = a * a + a * b + b * b;
  return (i * (a + b) + j * b) % size === 0 && (j * a - i * b) % size === 0;
}

function inRhombus(index: number, u: number, v: number, turnRad: number): Place {
  const [first, second] = [0, 1].map((k) => Math.PI / 6 + turnRad + ((2 * Math.PI) / 3) * (index + k));
  return [u * Math.cos(first) + v * Math.cos(second), u * Math.sin(first) + v * Math.sin(second)];
}

/** A hexagon is three rhombi. */
export const placeInCell = (random: Random): Place =>
  inRhombus(Math.floor(3 * random.uniform()), random.uniform(), random.uniform(), 0);

/** Nodes and weights for the mean over a cell. */
export function cellRule(isTurned: boolean): { place: Place; weight: number }[] {
  // Squaring crowds the nodes toward the site, where a power of the distance is not smooth.
  const { nodes, weights } = gaussLegendre(32);
  const axis = Array.from(nodes, (node, k) => [node * node, 2 * node * weights[k]]);
  return [0, 1, 2].flatMap((index) =>
    axis.flatMap(([u, uWeight]) =>
      axis.map(([v, vWeight]) => ({
        place: inRhombus(index, u, v, isTurned ? Math.PI / 6 : 0),
        weight: (uWeight * vWeight) / 3,
      })),
    ),
  );
}

export const squareBetween = (a: Place, b: Place) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;
