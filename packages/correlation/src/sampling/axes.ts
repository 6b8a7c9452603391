// The three factors of equation 17 of Szyszkowicz et al. (2010): time, space and direction.
import { InputError } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";
import {
  type CholeskyFactor,
  NotSemidefiniteError,
  type RepairMethod,
  type RepairReport,
} from "@shadowfield/linalg";
import { factorOrRepair } from "@shadowfield/linalg/parts";
import { infeasibilityOf, infeasibleError, requireFeasible } from "../check/check-model.js";
import { entriesOn, pathsFor, spanOf } from "../matrix.js";
import {
  factorMixer,
  independentMixer,
  type Mixer,
  type SamplerMethod,
  shortcutFor,
  trackMixer,
} from "./mixers.js";
import { gaussianModel } from "./norta.js";
import type { SamplerSettings } from "./options.js";

export interface Axis {
  readonly mixer: Mixer;
  /** What the mixer gives, after any repair. */
  correlation(i: number, j: number): number;
  readonly repair: RepairReport | null;
  readonly warnings: readonly string[];
}

const REPAIR_ADVICE =
  'ask for a repair: "neighbour" does that, and "nearest" mends the matrix on these points';

const SINGLE: Axis = { mixer: independentMixer(1), correlation: () => 1, repair: null, warnings: [] };

function entriesOfFactor({ order, lower }: CholeskyFactor): Axis["correlation"] {
  const placeOf = new Int32Array(order.length);
  order.forEach((row, place) => (placeOf[row] = place));
  return (i, j) => {
    const [a, b] = [placeOf[i], placeOf[j]];
    let sum = 0;
    for (let k = 0; k <= Math.min(a, b); k++)
      sum += lower[(a * (a + 1)) / 2 + k] * lower[(b * (b + 1)) / 2 + k];
    return sum;
  };
}

function factoredAxis(
  name: string,
  matrix: { size: number; entry: Axis["correlation"] },
  { repair: asked }: SamplerSettings,
  refusal: () => InputError,
): Axis {
  try {
    const { factor, repair } = factorOrRepair(
      matrix,
      asked === "neighbour" ? null : (asked as RepairMethod | null),
    );
    if (!repair) return { mixer: factorMixer(factor), correlation: matrix.entry, repair, warnings: [] };
    const { from, to } = repair.largestChange;
    const warning = `The ${name} had the eigenvalue ${repair.minEigenvalueBefore.toPrecision(3)} and was repaired (${repair.method}). No correlation moved by more than ${Math.abs(to - from).toPrecision(2)}.`;
    return { mixer: factorMixer(factor), correlation: entriesOfFactor(factor), repair, warnings: [warning] };
  } catch (error) {
    throw error instanceof NotSemidefiniteError ? refusal() : error;
  }
}

export function spaceAxis(settings: SamplerSettings): Axis & { readonly method: SamplerMethod } {
  const { correlation, pointsM, marginal, repair } = settings;
  const { dimensions } = spanOf(pointsM);
  const reason = infeasibilityOf(correlation, dimensions);
  if (reason !== null && repair === null) throw infeasibleError(correlation, reason, REPAIR_ADVICE);
  const { model, warnings } =
    repair === "neighbour"
      ? requireFeasible(correlation, { dimensions, repair })
      : {
          model: correlation,
          warnings:
            reason === null
              ? []
              : [
                  `The model "${correlation.kind}" is infeasible, so these values hold for these points only.`,
                ],
        };
  const paths = pathsFor(model, pointsM);
  const shortcut = marginal ? undefined : shortcutFor(model, pointsM, paths);
  if (shortcut) return { ...shortcut, correlation: entriesOn(model, paths).entry, repair: null, warnings };
  const refusal = () =>
    marginal
      ? new InputError(
          `With the "${marginal.kind}" marginal, "${model.kind}" needs a Gaussian correlation that is not positive semidefinite on these points. Use a model with weaker negative correlation or a nugget, or set repair to "nearest".`,
        )
      : infeasibleError(
          model,
          `these ${paths.length} points give a matrix with a negative eigenvalue`,
          'set repair to "nearest", which repairs the matrix',
        );
  const axis = factoredAxis(
    "matrix on these points",
    entriesOn(marginal ? gaussianModel(model, marginal) : model, paths),
    settings,
    refusal,
  );
  return { ...axis, method: "cholesky", warnings: [...warnings, ...axis.warnings] };
}

export function timeAxis(settings: SamplerSettings): Axis {
  if (!settings.time) return SINGLE;
  const { timesS, decorrelationS, autocorrelation } = settings.time;
  const atLag = autocorrelation ?? ((lagS: number) => Math.exp(-lagS / Number(decorrelationS)));
  const entry = (i: number, j: number) =>
    timesS[i] === timesS[j] ? 1 : atLag(Math.abs(timesS[i] - timesS[j]));
  if (decorrelationS !== null)
    return { ...SINGLE, mixer: trackMixer(timesS, decorrelationS), correlation: entry };
  const refusal = () =>
    fieldError(
      "time.autocorrelation",
      'is infeasible: on these times its matrix has a negative eigenvalue. Use time.decorrelationS, an exponential, or set repair to "nearest".',
    );
  return factoredAxis("matrix of time.autocorrelation", { size: timesS.length, entry }, settings, refusal);
}

export function directionAxis({ duplex }: SamplerSettings): Axis {
  if (!duplex) return SINGLE;
  const { rho } = duplex;
  const mix = (z: Float64Array) => Float64Array.of(z[0], rho * z[0] + Math.sqrt(1 - rho * rho) * z[1]);
  return { ...SINGLE, mixer: { inputs: 2, outputs: 2, mix }, correlation: (i, j) => (i === j ? 1 : rho) };
}
