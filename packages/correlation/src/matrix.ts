import { InputError, listField, numberField, type Point } from "@shadowfield/core";
import type { CorrelationInput, CorrelationModel, Dimensions, Path } from "./api.js";
import { correlationModel } from "./catalogue.js";
import { needsSharedEnd } from "./check/dependence.js";
import { comparePaths, pathOf } from "./path-pair.js";

const MAX_MATRIX_POINTS = 5000;

// Far beyond any map, and far below where a squared distance overflows.
const pointField = listField(numberField({ min: -1e100, max: 1e100 }), { min: 2, max: 3 });

export const pointsField = listField(pointField, { min: 1 });

/** The paths to the points, none of which may be the shared end if the model needs a direction. */
export function pathsFor(model: CorrelationModel, points: readonly Point[]): Path[] {
  const paths = points.map(pathOf);
  const index = paths.findIndex(({ lengthM }) => lengthM === 0);
  if (index < 0 || !needsSharedEnd(model)) return paths;
  throw new InputError(
    `Point ${index + 1} is at (0, 0), the end that all paths share, so its path has no direction for "${model.kind}" to use. Move the point or the origin.`,
  );
}

/** The model's matrix on the paths, as linalg takes it. The diagonal is 1 whatever the model gives at zero distance. */
export function entriesOn(model: CorrelationModel, paths: readonly Path[]) {
  return {
    size: paths.length,
    entry(row: number, column: number): number {
      if (row === column) return 1;
      const value = model.between(comparePaths(paths[row], paths[column]));
      if (Number.isFinite(value)) return value;
      throw new InputError(
        `The model "${model.kind}" gives ${value} between points ${column + 1} and ${row + 1}. It must give a correlation for every pair.`,
      );
    },
  };
}

/**
 * The model's correlation between the paths from the origin to two points.
 * @example
 * correlationBetween({ kind: "angle-triangular", widthDeg: 90 }, [100, 0], [50, 50]); // 0.5
 */
export function correlationBetween(model: CorrelationInput, firstM: Point, secondM: Point): number {
  return correlationMatrix(model, [
    pointField.read(firstM, "firstM"),
    pointField.read(secondM, "secondM"),
  ])[0][1];
}

/**
 * The model's matrix for the paths from the origin to up to 5000 points, valid or not. Two paths to one spot get the
 * model's value at distance 0.
 */
export function correlationMatrix(input: CorrelationInput, pointsM: readonly Point[]): number[][] {
  const model = correlationModel(input);
  if (pointsM?.length > MAX_MATRIX_POINTS) {
    throw new InputError(
      `A matrix is built for at most ${MAX_MATRIX_POINTS} points, not ${pointsM.length}. Take a part of them; a proved model needs no test on a layout.`,
    );
  }
  const { size, entry } = entriesOn(model, pathsFor(model, pointsField.read(pointsM, "pointsM")));
  const rows = Array.from({ length: size }, () => new Array<number>(size));
  for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) rows[i][j] = rows[j][i] = entry(i, j);
  return rows;
}

/** The space that the points span, and how far along its first axis each lies. Deviations under `toleranceM` do not count. */
export function spanOf(
  points: readonly Point[],
  toleranceM?: number,
): { dimensions: Dimensions; alongM: number[] } {
  const dot = (a: Point, b: Point) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  let rest = points.map((point) => [0, 1, 2].map((k) => (point[k] ?? 0) - (points[0][k] ?? 0)));
  const coordinates: number[][] = [];
  while (coordinates.length < 3) {
    const farthest = rest.reduce((best, point) => (dot(point, point) > dot(best, best) ? point : best));
    const reachM = Math.sqrt(dot(farthest, farthest));
    toleranceM ??= 1e-9 * reachM;
    if (coordinates.length > 0 && reachM <= toleranceM) break;
    const axis = farthest.map((x) => x / (reachM || 1));
    const along = rest.map((point) => dot(point, axis));
    rest = rest.map((point, i) => point.map((x, k) => x - along[i] * axis[k]));
    coordinates.push(along);
  }
  return { dimensions: coordinates.length as Dimensions, alongM: coordinates[0] };
}
