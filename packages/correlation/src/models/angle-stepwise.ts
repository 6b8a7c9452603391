import { defineKind, numberField, withDefault } from "@shadowfield/core";
import type { CorrelationBehaviour } from "../api.js";
import { disprovedBy, forBranching } from "../shapes.js";

/** Parameters of {@link angleStepwise}. */
export interface AngleStepwiseOptions {
  /** Correlation from 60° on, between 0.2 and 0.25. Default 0.2. */
  readonly floor?: number;
}

/** Three steps in angle. Infeasible. Zayana and Guisnet (1998); equation 26 of Szyszkowicz et al. (2010). */
export const angleStepwise = defineKind<"angle-stepwise", AngleStepwiseOptions, CorrelationBehaviour>({
  kind: "angle-stepwise",
  summary: "0.6 below 30 degrees, 0.25 below 60 degrees, then the floor. Infeasible.",
  parameters: { floor: withDefault(numberField({ min: 0.2, max: 0.25 }), 0.2) },
  behaviour: ({ floor }) => ({
    between({ angleDeg }) {
      const angle = forBranching(angleDeg);
      return angle < 30 ? 0.6 : angle < 60 ? 0.25 : floor;
    },
    edges: { anglesDeg: [30, 60] },
    infeasibility: disprovedBy("11 paths 4° apart", {
      kind: "angle-triangular",
      widthDeg: 60,
      peak: 0.7,
      floor,
    }),
  }),
});
