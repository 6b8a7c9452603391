import { defineCorrelation, provedBy } from "../define.js";
import { angleTriangle, angleTriangleFields, type AngleTriangleOptions } from "../shapes.js";

/** A triangle in angle. Feasible. Klingenbrunn and Mogensen (1999). */
export const angleTriangular = defineCorrelation<"angle-triangular", AngleTriangleOptions>({
  kind: "angle-triangular",
  summary: "A triangle in the angle between the paths.",
  formula: "T(angle) = floor + (peak - floor) max(0, 1 - angle / widthDeg)",
  constraint: "floor < peak",
  source: "Klingenbrunn and Mogensen (1999)",
  equation: 27,
  publishedViolations: { always: [], sometimes: [1, 2, 5] },
  parameters: angleTriangleFields,
  example: {},
  behaviour(parameters, pathOf) {
    const byAngle = angleTriangle(parameters, pathOf);
    return {
      between: ({ angleDeg }) => byAngle(angleDeg),
      edges: { anglesDeg: [parameters.widthDeg] },
      dependsOn: "angle",
      feasibility: provedBy(
        "Its cosine coefficients go as (1 - cos(n widthDeg)) / n², and none is negative.",
      ),
    };
  },
});
