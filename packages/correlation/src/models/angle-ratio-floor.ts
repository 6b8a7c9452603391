import { defineCorrelation, disprovedBy } from "../define.js";
import { fan } from "../path-pair.js";
import { forBranching, ratioFields, type RatioOptions, triangle } from "../shapes.js";

/** The "1.0/0.4 RX" model. Infeasible. Klingenbrunn and Mogensen (1999). */
export const angleRatioFloor = defineCorrelation<"angle-ratio-floor", RatioOptions>({
  kind: "angle-ratio-floor",
  summary: "A slope in angle that is cut off at 60 degrees, times a triangle in distance ratio, above 0.4.",
  formula: "0.4 + (0.6 - angle / 150) max(0, 1 - R / widthDb) up to 60, else 0.4",
  source: "Klingenbrunn and Mogensen (1999), 1.0/0.4 RX",
  equation: 39,
  publishedViolations: { always: [5, 6] },
  parameters: ratioFields,
  example: {},
  behaviour: ({ widthDb }) => ({
    between: ({ angleDeg, ratioDb }) =>
      0.4 + (forBranching(angleDeg) <= 60 ? (0.6 - angleDeg / 150) * triangle(ratioDb, widthDb) : 0),
    edges: { anglesDeg: [60], ratiosDb: [widthDb] },
    dependsOn: "angle-ratio",
    // The paper's 4 × 30° fails only if 60° itself is cut off.
    feasibility: disprovedBy("4 paths 31° apart", () => fan(4, 31)),
  }),
});
