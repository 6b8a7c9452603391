import { defineCorrelation, disprovedBy } from "../define.js";
import { fan } from "../path-pair.js";
import { forBranching, ratioFields, type RatioOptions, triangle } from "../shapes.js";

/** The "1.0/0.0 RX" model. Infeasible. Klingenbrunn and Mogensen (1999). */
export const angleRatioCutoff = defineCorrelation<"angle-ratio-cutoff", RatioOptions>({
  kind: "angle-ratio-cutoff",
  summary: "A slope in angle that is cut off at 60 degrees, times a triangle in distance ratio.",
  formula: "(1 - angle / 75) G(R) up to 60, else 0; G(R) = max(0, 1 - R / widthDb)",
  source: "Klingenbrunn and Mogensen (1999), 1.0/0.0 RX",
  equation: 30,
  publishedViolations: { always: [6] },
  parameters: ratioFields,
  example: {},
  behaviour: ({ widthDb }) => ({
    between: ({ angleDeg, ratioDb }) =>
      forBranching(angleDeg) <= 60 ? (1 - angleDeg / 75) * triangle(ratioDb, widthDb) : 0,
    edges: { anglesDeg: [60], ratiosDb: [widthDb] },
    dependsOn: "angle-ratio",
    // The paper's 7 × 15° fails only if 60° itself is cut off.
    feasibility: disprovedBy("5 paths 31° apart", () => fan(5, 31)),
  }),
});
