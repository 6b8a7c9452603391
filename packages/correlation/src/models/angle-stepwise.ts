import { numberField, withDefault } from "@shadowfield/core";
import { defineCorrelation, disprovedBy } from "../define.js";
import { fan } from "../path-pair.js";
import { forBranching } from "../shapes.js";

/** Parameters of {@link angleStepwise}. */
export interface AngleStepwiseOptions {
  /** Correlation from 60° on, between 0.2 and 0.25. Default 0.2. */
  readonly floor?: number;
}

/** Three steps in angle. Infeasible. Zayana and Guisnet (1998). */
export const angleStepwise = defineCorrelation<"angle-stepwise", AngleStepwiseOptions>({
  kind: "angle-stepwise",
  summary: "Three steps in angle.",
  formula: "0.6 below 30, 0.25 below 60, else floor",
  source: "Zayana and Guisnet (1998), first table",
  equation: 26,
  publishedViolations: { always: [1, 5, 6] },
  parameters: { floor: withDefault(numberField({ min: 0.2, max: 0.25 }), 0.2) },
  example: {},
  behaviour: ({ floor }) => ({
    between({ angleDeg }) {
      const angle = forBranching(angleDeg);
      return angle < 30 ? 0.6 : angle < 60 ? 0.25 : floor;
    },
    edges: { anglesDeg: [30, 60] },
    dependsOn: "angle",
    feasibility: disprovedBy("11 paths 4° apart", () => fan(11, 4)),
  }),
});
