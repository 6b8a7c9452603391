import type { ModelDescription } from "@shadowfield/correlation";
import type { FittedKind } from "@shadowfield/model";
import { findCrossing } from "@shadowfield/numerics/parts";

/** A kind of correlation, by its decorrelation distance and further coordinates of a scale near 1. */
export interface Family {
  readonly start: readonly number[];
  readonly bounds: readonly (readonly [number, number])[];
  modelAt(decorrelationM: number, shape: readonly number[]): ModelDescription;
}

const fixedShape = (kind: FittedKind): Family => ({
  start: [],
  bounds: [],
  modelAt: (decorrelationM) => ({ kind, decorrelationM }),
});

const withNu = (kind: FittedKind, start: number, least: number, most: number): Family => ({
  start: [Math.log(start)],
  bounds: [[Math.log(least), Math.log(most)]],
  modelAt: (decorrelationM, [logNu]) => ({ kind, decorrelationM, nu: Math.exp(logNu) }),
});

export const FAMILIES: Readonly<Record<FittedKind, Family>> = {
  exponential: fixedShape("exponential"),
  gaussian: fixedShape("gaussian"),
  "disc-overlap": fixedShape("disc-overlap"),
  matern: withNu("matern", 0.5, 0.2, 10),
  "powered-exponential": withNu("powered-exponential", 1, 0.4, 1.9),
  "double-exponential": {
    start: [0, Math.log(8)],
    bounds: [
      [-3, 3],
      [Math.log(3), Math.log(200)],
    ],
    modelAt(decorrelationM, [logOdds, logRatio]) {
      const [weight, ratio] = [1 / (1 + Math.exp(-logOdds)), Math.exp(logRatio)];
      const firstScaleM =
        decorrelationM /
        findCrossing(
          (x) => Math.exp(-1) - weight * Math.exp(-x) - (1 - weight) * Math.exp(-x / ratio),
          1,
          ratio,
        );
      return { kind: "double-exponential", weight, firstScaleM, secondScaleM: ratio * firstScaleM };
    },
  },
};
