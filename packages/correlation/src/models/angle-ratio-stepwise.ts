import { defineCorrelation, disprovedBy } from "../define.js";
import { fan } from "../path-pair.js";
import { forBranching } from "../shapes.js";

/** A row for each 30° of angle and a column for each 2 dB of ratio; the last of each has no end. */
const STEPS = [
  [0.8, 0.6, 0.4],
  [0.5, 0.4, 0.2],
  [0.4, 0.4, 0.2],
  [0.2, 0.2, 0.2],
];

/** A table by angle and distance ratio. Infeasible. Zayana and Guisnet (1998). */
export const angleRatioStepwise = defineCorrelation<"angle-ratio-stepwise", object>({
  kind: "angle-ratio-stepwise",
  summary: "A table by angle and distance ratio.",
  formula:
    "for R below 2, below 4 and beyond: 0.8, 0.6, 0.4 below an angle of 30; 0.5, 0.4, 0.2 below 60; 0.4, 0.4, 0.2 below 90; else 0.2",
  source: "Zayana and Guisnet (1998), second table",
  equation: 37,
  publishedViolations: { always: [1, 5, 6] },
  parameters: {},
  example: {},
  behaviour: () => ({
    between: ({ angleDeg, ratioDb }) =>
      STEPS[Math.min(3, Math.floor(forBranching(angleDeg) / 30))][
        Math.min(2, Math.floor(forBranching(ratioDb) / 2))
      ],
    edges: { anglesDeg: [30, 60, 90], ratiosDb: [2, 4] },
    dependsOn: "angle-ratio",
    feasibility: disprovedBy("6 paths 7° apart", () => fan(6, 7)),
  }),
});
