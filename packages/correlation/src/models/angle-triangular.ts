import { defineKind } from "@shadowfield/core";
import type { CorrelationBehaviour } from "../api.js";
import { angleTriangle, angleTriangleFields, type AngleTriangleOptions } from "../shapes.js";

/** A triangle in angle. Feasible. Klingenbrunn and Mogensen (1999); equation 27 of Szyszkowicz et al. (2010). */
export const angleTriangular = defineKind<"angle-triangular", AngleTriangleOptions, CorrelationBehaviour>({
  kind: "angle-triangular",
  summary: "A triangle in the angle between the paths.",
  parameters: angleTriangleFields,
  behaviour(parameters, at) {
    const byAngle = angleTriangle(parameters, at);
    return { between: ({ angleDeg }) => byAngle(angleDeg), edges: { anglesDeg: [parameters.widthDeg] } };
  },
});
