import { numberField } from "@shadowfield/core";
import { defineDistanceModel, disprovedBy, provedBy } from "../define.js";

/** Parameters of {@link constantCorrelation}. */
export interface ConstantCorrelationOptions {
  /** The correlation of every pair. */
  readonly rho: number;
}

/** One correlation for all pairs. Feasible unless negative. Viterbi et al. (1994) and others. */
export const constantCorrelation = defineDistanceModel<"constant", ConstantCorrelationOptions>({
  kind: "constant",
  summary: "The same correlation for every pair of paths.",
  formula: "rho",
  source: "Viterbi et al. (1994) and others",
  equation: 18,
  publishedViolations: { always: [1, 5, 7] },
  parameters: { rho: numberField({ min: -1, max: 1 }) },
  example: { rho: 0.5 },
  behaviour({ rho }) {
    // The least eigenvalue is 1 + (count − 1) rho.
    const count = Math.floor(2 - 1 / rho + 1e-6);
    const layout = () => Array.from({ length: count }, (_, i) => [100 + i, 0]);
    return {
      at: () => rho,
      dependsOn: "nothing",
      feasibility:
        rho >= 0
          ? provedBy("It is one normal common to all paths plus one for each.")
          : disprovedBy(`any ${count} paths`, count <= 1002 ? layout : undefined),
    };
  },
});
