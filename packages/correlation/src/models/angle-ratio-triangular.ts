import { defineCorrelation, provedBy } from "../define.js";
import {
  angleTriangle,
  angleTriangleFields,
  type AngleTriangleOptions,
  ratioFields,
  type RatioOptions,
  triangle,
} from "../shapes.js";

/** Parameters of {@link angleRatioTriangular}. */
export interface AngleRatioTriangularOptions extends AngleTriangleOptions, RatioOptions {}

/**
 * A triangle in angle times a triangle in distance ratio. At its defaults it is the one published model that is both
 * feasible and plausible, and Szyszkowicz, Yanikomeroglu and Thompson (2010) recommend it.
 * @example
 * correlationBetween(angleRatioTriangular({ widthDeg: 90 }), [100, 0], [60, 60]); // 0.4406
 */
export const angleRatioTriangular = defineCorrelation<"angle-ratio-triangular", AngleRatioTriangularOptions>({
  kind: "angle-ratio-triangular",
  summary: "A triangle in angle times a triangle in distance ratio. The recommended model.",
  formula: "(floor + (peak - floor) max(0, 1 - angle / widthDeg)) max(0, 1 - R / widthDb)",
  constraint: "floor < peak",
  source: "Szyszkowicz, Yanikomeroglu and Thompson (2010)",
  equation: 31,
  publishedViolations: { always: [], sometimes: [1, 5] },
  parameters: { ...angleTriangleFields, ...ratioFields },
  example: {},
  behaviour(parameters, pathOf) {
    const byAngle = angleTriangle(parameters, pathOf);
    const { widthDeg, widthDb } = parameters;
    return {
      between: ({ angleDeg, ratioDb }) => byAngle(angleDeg) * triangle(ratioDb, widthDb),
      edges: { anglesDeg: [widthDeg], ratiosDb: [widthDb] },
      dependsOn: "angle-ratio",
      feasibility: provedBy(
        "The angle's triangle has no negative cosine coefficient, the ratio's has no negative spectrum, and a product of feasible models is feasible.",
      ),
    };
  },
});
