import { defineKind, numberField, withDefault } from "@shadowfield/core";
import type { CorrelationBehaviour } from "../api.js";
import { angleTriangle, angleTriangleFields, type AngleTriangleOptions, triangle } from "../shapes.js";

/** Parameters of {@link angleRatioTriangular}. */
export interface AngleRatioTriangularOptions extends AngleTriangleOptions {
  /** Distance ratio, as 10 log10, at which the correlation reaches zero. Default 6 dB. */
  readonly widthDb?: number;
}

/**
 * A triangle in angle times a triangle in distance ratio. Feasible, and the model that
 * Szyszkowicz, Yanikomeroglu and Thompson (2010) recommend: equations 27, 29 and 31.
 * @example
 * angleRatioTriangular({ widthDeg: 60, widthDb: 6 }).between({ angleDeg: 30, ratioDb: 3, distanceM: 124 }); // 0.25
 */
export const angleRatioTriangular = defineKind<
  "angle-ratio-triangular",
  AngleRatioTriangularOptions,
  CorrelationBehaviour
>({
  kind: "angle-ratio-triangular",
  summary: "A triangle in angle times a triangle in distance ratio.",
  parameters: { ...angleTriangleFields, widthDb: withDefault(numberField({ above: 0 }), 6) },
  behaviour(parameters, at) {
    const byAngle = angleTriangle(parameters, at);
    const { widthDeg, widthDb } = parameters;
    return {
      between: ({ angleDeg, ratioDb }) => byAngle(angleDeg) * triangle(ratioDb, widthDb),
      edges: { anglesDeg: [widthDeg], ratiosDb: [widthDb] },
    };
  },
});
