import type { Point } from "@shadowfield/core";
import { minimize } from "@shadowfield/numerics";
import { boxOf, distanceBetween } from "../geometry.js";
import { clampedTo, type Scene, spiralInto, strongestOf } from "./scene.js";

export type Cost = (xM: number, yM: number) => number;

export interface Valley {
  readonly positionM: Point;
  readonly cost: number;
  readonly converged: boolean;
}

const CELLS = 24;
const STARTS = 5;
/** Every descent ends within this share of its first step. The lowest few go on from there. */
const ROUGH = 3e-3;
const POLISHED = 2;

/** The cells of a grid that are lower than all their neighbours. */
function localMinimaOf(cost: Cost, [left, bottom]: Point, [right, top]: Point) {
  const [width, height] = [(right - left) / CELLS, (top - bottom) / CELLS];
  const at = (cell: number) => [
    left + ((cell % CELLS) + 0.5) * width,
    bottom + (Math.floor(cell / CELLS) + 0.5) * height,
  ];
  const costs = new Float64Array(CELLS * CELLS);
  for (let cell = 0; cell < costs.length; cell++) {
    const center = at(cell);
    costs[cell] = cost(center[0], center[1]);
  }
  function isPit(cell: number): boolean {
    const column = cell % CELLS;
    for (let row = cell - CELLS; row <= cell + CELLS; row += CELLS)
      for (let step = column > 0 ? -1 : 0; step <= (column < CELLS - 1 ? 1 : 0); step++)
        if (costs[row + step] < costs[cell]) return false;
    return true;
  }
  return [...costs.keys()]
    .filter(isPit)
    .map((cell) => ({ positionM: at(cell), cost: costs[cell], stepM: Math.max(width, height) / 2 }));
}

/** The local minima in the region, lowest first, from a coarse grid, a finer one among the sensors, and spirals into the strongest. */
export function valleysOf(scene: Scene, cost: Cost): Valley[] {
  const { sensors, region } = scene;
  function descend({ positionM, stepM }: { positionM: Point; stepM: number }, tolerance = ROUGH): Valley {
    // Beyond the edge the cost rises, so that the simplex settles on it.
    const fenced = (point: Point) => {
      const inside = clampedTo(region, point);
      const outsideM = Math.abs(point[0] - inside[0]) + Math.abs(point[1] - inside[1]);
      return cost(inside[0], inside[1]) * (1 + outsideM / sensors.sizeM);
    };
    const { point, converged } = minimize(fenced, positionM, { step: stepM, tolerance });
    const inside = clampedTo(region, point);
    return { positionM: inside, cost: cost(inside[0], inside[1]), converged };
  }
  const byCost = (a: { cost: number }, b: { cost: number }) => a.cost - b.cost;
  const gridded = [region, boxOf(sensors.positionsM, sensors.sizeM / 10)].flatMap((box) =>
    localMinimaOf(cost, clampedTo(region, [box.minXM, box.minYM]), clampedTo(region, [box.maxXM, box.maxYM])),
  );
  const near = strongestOf(scene, 2).map((sensor) => {
    const center = sensors.positionsM[sensor].slice(0, 2);
    const [best] = spiralInto(center, sensors.sizeM / 10, 1e-5, 40)
      .map((point) => clampedTo(region, point))
      .map((positionM) => ({ positionM, cost: cost(positionM[0], positionM[1]) }))
      .sort(byCost);
    return { ...best, stepM: distanceBetween(best.positionM, center) / 2 };
  });
  const starts = [...gridded.sort(byCost).slice(0, STARTS), ...near].filter(({ stepM }) => stepM > 0);
  const valleys = starts.map((start) => descend(start)).sort(byCost);
  const mirrored = sensors.mirror().reflect(valleys[0].positionM);
  valleys.push(descend({ positionM: clampedTo(region, mirrored), stepM: sensors.sizeM / 100 }));
  const stepM = 1e-3 * sensors.sizeM;
  const distinct = valleys
    .sort(byCost)
    .filter(({ positionM }, i) =>
      valleys.slice(0, i).every((lower) => distanceBetween(lower.positionM, positionM) > stepM),
    );
  return distinct
    .map((valley, i) => (i < POLISHED ? descend({ ...valley, stepM }, 1e-5) : valley))
    .sort(byCost);
}
