import { InputError, listField, numberField, orNone, type Point } from "@shadowfield/core";
import { fieldError, objectField, textField } from "@shadowfield/core/parts";
import { groupedBy, lastAtMost } from "@shadowfield/numerics/parts";
import { distanceBetween, extentOf, pointField, thinned } from "./rows.js";

/** Readings less the path loss. */
export interface VariogramOptions {
  /** Where each reading was taken. */
  readonly pointsM: readonly Point[];
  /** Each reading less the path loss. */
  readonly residualsDb: ArrayLike<number>;
  /** Only readings with the same id are paired. */
  readonly transmitterIds?: readonly string[] | null;
  /** The bins' edges. Default: 16 bins, finer at short range, up to half the extent. */
  readonly edgesM?: readonly number[];
}

/** The pairs whose distance is at least `fromM`, and below `toM`. Under 30 of them say little. */
export interface VariogramBin {
  readonly fromM: number;
  readonly toM: number;
  /** How many there are. */
  readonly pairs: number;
  readonly meanDistanceM: number;
  /** Half the mean squared difference, in dB². */
  readonly semivariance: number;
  /** The same by Cressie and Hawkins (1980), which outliers move less. */
  readonly robustSemivariance: number;
  /** The mean product over the mean square of all residuals. */
  readonly correlation: number;
}

const BINS = 16;
/** Beyond this, an even share of the readings is paired with all the others. */
const MAX_PAIRS = 2e7;

/** A picture of how residuals differ with distance. Bins without pairs are left out. It need not be a feasible model, so fit one with `fitSurvey`. */
export function variogram(options: VariogramOptions): VariogramBin[] {
  const { pointsM, residualsDb, transmitterIds, ...given } = objectField({
    pointsM: listField(pointField, { min: 2 }),
    residualsDb: listField(numberField()),
    transmitterIds: orNone(listField(textField())),
    edgesM: orNone(listField(numberField({ min: 0 }), { min: 2 })),
  }).read(options, "");
  if (residualsDb.length !== pointsM.length || (transmitterIds ?? pointsM).length !== pointsM.length)
    throw new InputError(`Every list must hold one entry for each of the ${pointsM.length} points.`);
  const extentM = extentOf(pointsM);
  const edgesM = given.edgesM ?? Array.from({ length: BINS + 1 }, (_, k) => (extentM / 2) * (k / BINS) ** 2);
  if (edgesM.some((edge, k) => edge < edgesM[k - 1])) throw fieldError("edgesM", "must rise.");
  const [counts, distances, squares, roots, products] = [0, 1, 2, 3, 4].map(
    () => new Float64Array(edgesM.length - 1),
  );
  const groups = [...groupedBy(pointsM.keys(), (i) => transmitterIds?.[i]).values()];
  const share = Math.min(1, MAX_PAIRS / groups.reduce((sum, { length }) => sum + (length * length) / 2, 0));
  for (const own of groups)
    for (const a of thinned([...own.keys()], Math.ceil(share * own.length)))
      for (let b = 0; b < a; b++) {
        const [i, j] = [own[a], own[b]];
        const distanceM = distanceBetween(pointsM[i], pointsM[j]);
        const bin = distanceM < edgesM[counts.length] ? lastAtMost(edgesM, distanceM) : -1;
        if (bin < 0) continue;
        counts[bin]++;
        distances[bin] += distanceM;
        squares[bin] += (residualsDb[i] - residualsDb[j]) ** 2;
        roots[bin] += Math.sqrt(Math.abs(residualsDb[i] - residualsDb[j]));
        products[bin] += residualsDb[i] * residualsDb[j];
      }
  const variance = residualsDb.reduce((sum, residual) => sum + residual ** 2, 0) / residualsDb.length;
  return Array.from(counts, (pairs, k) => ({
    fromM: edgesM[k],
    toM: edgesM[k + 1],
    pairs,
    meanDistanceM: distances[k] / pairs,
    semivariance: squares[k] / (2 * pairs),
    robustSemivariance: (roots[k] / pairs) ** 4 / (2 * (0.457 + 0.494 / pairs)),
    correlation: products[k] / pairs / variance || 0,
  })).filter(({ pairs }) => pairs > 0);
}
