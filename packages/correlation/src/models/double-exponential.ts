import { defineDistanceModel, provedBy } from "../define.js";
import { positiveField, shareField } from "../shapes.js";

/** Parameters of {@link doubleExponential}. */
export interface DoubleExponentialOptions {
  /** The first exponential's share of the variance. */
  readonly weight: number;
  /** Distance at which the first falls to 1/e. */
  readonly firstScaleM: number;
  /** Distance at which the second does. */
  readonly secondScaleM: number;
}

/** A short and a long exponential together. Feasible in every dimension. Mawira (1992). */
export const doubleExponential = defineDistanceModel<"double-exponential", DoubleExponentialOptions>({
  kind: "double-exponential",
  summary: "A weighted sum of two exponentials in distance.",
  formula: "weight exp(-d / firstScaleM) + (1 - weight) exp(-d / secondScaleM)",
  source: "Mawira (1992); Sørensen (1998); Algans et al. (2002)",
  equation: 20,
  publishedViolations: { always: [7] },
  parameters: { weight: shareField, firstScaleM: positiveField, secondScaleM: positiveField },
  example: { weight: 0.3, firstScaleM: 20, secondScaleM: 100 },
  behaviour: ({ weight, firstScaleM, secondScaleM }) => ({
    at: (distanceM) =>
      weight * Math.exp(-distanceM / firstScaleM) + (1 - weight) * Math.exp(-distanceM / secondScaleM),
    feasibility: provedBy("It is a mixture of two exponential models."),
  }),
});
