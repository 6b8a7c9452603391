import { defineKind } from "@shadowfield/core";
import type { CorrelationBehaviour } from "../api.js";
import { disprovedBy, forBranching } from "../shapes.js";

/** Two straight pieces in angle. Infeasible. Sørensen (1999); equation 25 of Szyszkowicz et al. (2010). */
export const anglePiecewise = defineKind<"angle-piecewise", object, CorrelationBehaviour>({
  kind: "angle-piecewise",
  summary: "Two straight pieces in angle, with jumps at 15 and 60 degrees. Infeasible.",
  parameters: {},
  behaviour: () => ({
    between({ angleDeg }) {
      const angle = forBranching(angleDeg);
      return angle < 60 ? (angle < 15 ? 0.78 : 0.48) - 0.0056 * angleDeg : 0;
    },
    edges: { anglesDeg: [15, 60] },
    infeasibility: disprovedBy("8 paths 4° apart", { kind: "angle-triangular", widthDeg: 60, peak: 0.8 }),
  }),
});
