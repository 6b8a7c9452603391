import { toRadians } from "@shadowfield/core";
import { defineCorrelation, disprovedBy } from "../define.js";
import { fan } from "../path-pair.js";
import { distanceFields, type DistanceOptions } from "../shapes.js";

/** The exponential model times the positive part of cos θ. Infeasible. Kaltakis (2009). */
export const exponentialClippedCosine = defineCorrelation<"exponential-clipped-cosine", DistanceOptions>({
  kind: "exponential-clipped-cosine",
  summary: "Exponential in distance, times the cosine of the angle where that is positive.",
  formula: "exp(-d / decorrelationM) max(0, cos(angle))",
  source: "Kaltakis (2009)",
  equation: 33,
  publishedViolations: { always: [] },
  parameters: distanceFields,
  example: { decorrelationM: 20 },
  behaviour: ({ decorrelationM }) => ({
    between: ({ distanceM, angleDeg }) =>
      Math.exp(-distanceM / decorrelationM) * Math.max(0, Math.cos(toRadians(angleDeg))),
    edges: { anglesDeg: [90] },
    dependsOn: "paths",
    feasibility: disprovedBy("8 paths 45° apart on a circle of radius 0.4 decorrelationM", () =>
      fan(8, 45, 0.4 * decorrelationM),
    ),
  }),
});
