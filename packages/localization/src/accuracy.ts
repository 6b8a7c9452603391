import type { Point } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";
import { sampleMean, sampleQuantile } from "@shadowfield/numerics";
import type { Fix } from "./api.js";
import { ellipseHolds } from "./ellipse.js";
import { positionField } from "./geometry.js";

/** Statistics of the errors of the fixes that have both a position and a truth. Lengths are in metres. */
export interface ErrorSummary {
  /** How many such fixes there are. */
  readonly count: number;
  readonly meanM: number;
  readonly medianM: number;
  readonly rmsM: number;
  readonly maxM: number;
  /** The error that a share `p` of the fixes stays within. */
  readonly quantiles: readonly { readonly p: number; readonly errorM: number }[];
  /** The mean of the estimate less the truth, along x and y. */
  readonly biasM: Point;
  /** How many of those fixes have an ellipse. */
  readonly ellipses: number;
  /** The share of the ellipses that hold the truth, or `null` without any. */
  readonly coverage: number | null;
}

/** Estimates set against the truth. */
export interface PositionErrors {
  /** For each fix, in metres; `null` where it has no position or no truth. */
  readonly errorsM: readonly (number | null)[];
  /** Whether each fix's ellipse holds the truth; `null` without an ellipse or a truth. */
  readonly held: readonly (boolean | null)[];
  /** How many fixes have a truth and no position. The summary cannot count them. */
  readonly unlocated: number;
  /** `null` if there is no error to sum up. */
  readonly summary: ErrorSummary | null;
}

const SHARES = [0.1, 0.25, 0.5, 0.67, 0.75, 0.9, 0.95, 0.99];

/**
 * Scores fixes against true positions, given in the same order with `null` for an unknown one. An error includes the
 * height where both have one. The measures are those of Agrawal and Patwari (2011), section 1.3.
 * @example
 * const fix = { positionM: [3, 4], covarianceM2: null, ellipse: null, flags: [] };
 * positionErrors([fix], [[0, 0]]).summary?.meanM; // 5
 */
export function positionErrors(fixes: readonly Fix[], truthsM: readonly (Point | null)[]): PositionErrors {
  if (truthsM?.length !== fixes.length)
    throw fieldError("truthsM", `must hold one position, or null, for each of the ${fixes.length} fixes.`);
  const offsets = fixes.map(({ positionM }, i) => {
    const truth = truthsM[i] === null ? null : positionField.read(truthsM[i], `truthsM[${i}]`);
    return positionM && truth && positionM.slice(0, truth.length).map((value, k) => value - truth[k]);
  });
  const errorsM = offsets.map((offset) => offset && Math.hypot(...offset));
  const held = fixes.map(({ ellipse }, i) => ellipse && offsets[i] && ellipseHolds(ellipse, offsets[i]));
  const errors = errorsM.filter((error) => error !== null);
  const tried = held.filter((holds) => holds !== null);
  return {
    errorsM,
    held,
    unlocated: fixes.filter(({ positionM }, i) => !positionM && truthsM[i]).length,
    summary:
      errors.length === 0
        ? null
        : {
            count: errors.length,
            meanM: sampleMean(errors),
            medianM: sampleQuantile(errors, 0.5),
            rmsM: Math.sqrt(sampleMean(errors.map((error) => error ** 2))),
            maxM: sampleQuantile(errors, 1),
            quantiles: SHARES.map((p) => ({ p, errorM: sampleQuantile(errors, p) })),
            biasM: [0, 1].map((k) => sampleMean(offsets.flatMap((offset) => offset?.[k] ?? []))),
            ellipses: tried.length,
            coverage: tried.length > 0 ? sampleMean(tried.map(Number)) : null,
          },
  };
}
