import { defineKind, numberField } from "@shadowfield/core";
import type { CorrelationBehaviour } from "../api.js";
import { disprovedBy } from "../shapes.js";

/** Parameters of {@link constantCorrelation}. */
export interface ConstantCorrelationOptions {
  /** The correlation of every pair. */
  readonly rho: number;
}

/** One correlation for all pairs. Feasible unless negative. Equation 18 of Szyszkowicz et al. (2010). */
export const constantCorrelation = defineKind<"constant", ConstantCorrelationOptions, CorrelationBehaviour>({
  kind: "constant",
  summary: "The same correlation for every pair of paths.",
  parameters: { rho: numberField({ min: -1, max: 1 }) },
  behaviour: ({ rho }) => ({
    between: () => rho,
    ignoresDirection: true,
    infeasibility:
      rho < 0 ? disprovedBy(`any ${Math.floor(2 - 1 / rho)} paths`, { kind: "constant", rho: 0 }) : undefined,
  }),
});
