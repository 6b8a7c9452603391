// Three kernels in the common form of Agrawal and Patwari (2011), equation 1.1: position = Σ α_i φ_i(s) + α_0.
// LANDMARC and the Gaussian kernel take the references' places as α_i; the radial basis functions solve for them.
import { fieldError, requireNumber } from "@shadowfield/core/parts";
import { cholesky, solve } from "@shadowfield/linalg";
import { sampleQuantile } from "@shadowfield/numerics";
import { dot } from "@shadowfield/numerics/parts";
import type { KernelSubset } from "./api.js";
import { averageOf } from "./guess.js";
import { countChoices, leastIndices } from "./nearest.js";
import { centroidOf, spreadOver } from "./places.js";
import { filled, referencesOf, rememberLast, signalSpace, squaredDistance } from "./references.js";
import { subsetChooser } from "./subset.js";
import type { Survey } from "./survey.js";
import { indexOfLeast, type Method } from "./tuning.js";

export interface KernelOptions {
  readonly k: number | null;
  readonly widthDb: number | null;
  readonly subset: KernelSubset | null;
  readonly floorDbm: number | null;
}

/** Equation 1.3. */
export function landmarcMethod(
  { rows: all, columns, layers }: Survey,
  { k, floorDbm }: KernelOptions,
): Method {
  return {
    choices: countChoices(k, referencesOf(all).length),
    fit(rows) {
      const { references, against } = signalSpace(rows, columns, floorDbm);
      return (scan, settings) => {
        const { tag, matrix, inRange } = against(scan);
        const squares = inRange.map((i) => squaredDistance(tag, matrix[i]));
        return settings.map(({ k = 1 }) => {
          const nearest = leastIndices(squares, Math.min(...squares) === 0 ? 1 : k);
          const weights = nearest.map((j) => 1 / (squares[j] || 1));
          return averageOf(
            nearest.map((j) => references[inRange[j]]),
            weights,
            layers,
          );
        });
      };
    },
  };
}

/** Widths around the usual distance between neighbouring references in signal space. */
function widthChoices(
  { rows, columns }: Survey,
  { widthDb, floorDbm }: KernelOptions,
  factors: readonly number[],
) {
  if (widthDb !== null) return [{ widthDb }];
  const { matrix } = signalSpace(rows, columns, floorDbm).against(rows[0]);
  const squares = spreadOver(matrix, 100).map((from) =>
    matrix.reduce((least, to) => Math.min(least, squaredDistance(from, to) || Infinity), 1e6),
  );
  const usualDb = Math.sqrt(sampleQuantile(squares, 0.5));
  return factors.map((factor) => ({ widthDb: Number((factor * usualDb).toPrecision(2)) }));
}

/** Equations 1.5 to 1.7. */
export function gaussianMethod(survey: Survey, options: KernelOptions): Method {
  const { subset, floorDbm } = options;
  const listed = subset && !("size" in subset) ? subset : null;
  listed?.forEach((column, k) =>
    requireNumber(`subset[${k}]`, column, {
      below: survey.columns,
      remedy: "It is a column of rssDbm, from 0.",
    }),
  );
  return {
    choices: widthChoices(survey, options, [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 0.8, 1.2]),
    fit(rows) {
      const { references, against } = signalSpace(rows, survey.columns, floorDbm);
      const choose =
        subset && "size" in subset ? subsetChooser(references, subset.size, subset.divergence) : () => listed;
      const snapshotsAt = rememberLast((floor: number) =>
        references.map(({ snapshots }) =>
          snapshots.map((snapshot) => filled(snapshot, survey.columns, floor)),
        ),
      );
      return (scan, settings) => {
        const { tag, inRange, floorDbm: floor } = against(scan);
        const kept = choose(scan.heard);
        const squares = inRange.map((i) =>
          snapshotsAt(floor)[i].map((levels) =>
            kept
              ? kept.reduce((sum, column) => sum + (tag[column] - levels[column]) ** 2, 0)
              : squaredDistance(tag, levels),
          ),
        );
        const least = squares.flat().reduce((a, b) => Math.min(a, b));
        return settings.map(({ widthDb = 1 }) =>
          averageOf(
            inRange.map((i) => references[i]),
            squares.map((own) =>
              own.reduce((sum, square) => sum + Math.exp((least - square) / (2 * widthDb ** 2)), 0),
            ),
            survey.layers,
          ),
        );
      };
    },
  };
}

const MOST_CENTERS = 2000;
/** Lets two references with one fingerprint share their place, where the plain system is singular. */
const RIDGE = 1e-10;

/** Equations 1.10 to 1.15. */
export function rbfMethod(survey: Survey, options: KernelOptions): Method {
  const count = referencesOf(survey.rows).length;
  if (count > MOST_CENTERS)
    throw fieldError(
      "method",
      `"rbf" takes at most ${MOST_CENTERS} distinct places, not ${count}. Use "gaussian" or "auto".`,
    );
  return {
    choices: widthChoices(survey, options, [0.35, 0.5, 0.7, 1, 1.5, 2, 3, 5]),
    fit(rows) {
      const { references, against } = signalSpace(rows, survey.columns, options.floorDbm);
      const center = centroidOf(references);
      const offsets = [0, 1].map((k) => references.map(({ at }) => at[k] - center[k]));
      const systemOf = rememberLast((matrix: Float64Array[]) => ({
        between: matrix.map((from, i) => matrix.slice(0, i).map((to) => squaredDistance(from, to))),
        alphas: new Map<number, Float64Array[]>(),
      }));
      return (scan, settings) => {
        const { tag, matrix } = against(scan);
        const { between, alphas } = systemOf(matrix);
        const squares = matrix.map((levels) => squaredDistance(tag, levels));
        const layers = new Map([[references[indexOfLeast(squares)].layer, 1]]);
        return settings.map(({ widthDb = 1 }) => {
          const kernel = (square: number) => Math.exp(-square / (2 * widthDb ** 2));
          const entry = (i: number, j: number) =>
            i === j ? 1 + RIDGE : kernel(between[Math.max(i, j)][Math.min(i, j)]);
          const alpha = alphas.get(widthDb) ?? solve(cholesky({ size: matrix.length, entry }), offsets);
          alphas.set(widthDb, alpha);
          const phi = squares.map(kernel);
          return { at: center.map((value, k) => value + dot(alpha[k], phi)), spread: [0, 0, 0], layers };
        });
      };
    },
  };
}
