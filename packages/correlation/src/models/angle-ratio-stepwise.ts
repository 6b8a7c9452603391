import { defineKind } from "@shadowfield/core";
import type { CorrelationBehaviour } from "../api.js";
import { disprovedBy, forBranching } from "../shapes.js";

/** A row for each 30° of angle and a column for each 2 dB of ratio; the last of each has no end. */
const STEPS = [
  [0.8, 0.6, 0.4],
  [0.5, 0.4, 0.2],
  [0.4, 0.4, 0.2],
  [0.2, 0.2, 0.2],
];

/** A table by angle and distance ratio. Infeasible. Zayana and Guisnet (1998); equation 37 of Szyszkowicz et al. (2010). */
export const angleRatioStepwise = defineKind<"angle-ratio-stepwise", object, CorrelationBehaviour>({
  kind: "angle-ratio-stepwise",
  summary: "A table by angle and distance ratio. Infeasible.",
  parameters: {},
  behaviour: () => ({
    between: ({ angleDeg, ratioDb }) =>
      STEPS[Math.min(3, Math.floor(forBranching(angleDeg) / 30))][
        Math.min(2, Math.floor(forBranching(ratioDb) / 2))
      ],
    edges: { anglesDeg: [30, 60, 90], ratiosDb: [2, 4] },
    infeasibility: disprovedBy("6 paths 7° apart", {
      kind: "angle-ratio-triangular",
      widthDeg: 60,
      widthDb: 6,
    }),
  }),
});
