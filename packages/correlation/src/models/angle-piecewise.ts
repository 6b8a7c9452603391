import { defineCorrelation, disprovedBy } from "../define.js";
import { fan } from "../path-pair.js";
import { twoPieces } from "../shapes.js";

/** Two straight pieces in angle. Infeasible. Sørensen (1999). */
export const anglePiecewise = defineCorrelation<"angle-piecewise", object>({
  kind: "angle-piecewise",
  summary: "Two straight pieces in angle, with jumps at 15 and 60 degrees.",
  formula: "P(angle) = 0.78 - 0.0056 angle below 15, 0.48 - 0.0056 angle below 60, else 0",
  source: "Sørensen (1999)",
  equation: 25,
  publishedViolations: { always: [1, 6] },
  parameters: {},
  example: {},
  behaviour: () => ({
    between: ({ angleDeg }) => twoPieces(angleDeg),
    edges: { anglesDeg: [15, 60] },
    dependsOn: "angle",
    // The paper's 7 × 5° sits on the jump at 15°.
    feasibility: disprovedBy("8 paths 4° apart", () => fan(8, 4)),
  }),
});
