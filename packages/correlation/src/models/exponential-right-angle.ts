import { defineCorrelation, disprovedBy } from "../define.js";
import { fan } from "../path-pair.js";
import { distanceFields, type DistanceOptions, forBranching } from "../shapes.js";

/**
 * The exponential model, cut off beyond 90°. Infeasible, on large circles too. Kaltakis, Imran and Hoshyar (2009).
 */
export const exponentialRightAngle = defineCorrelation<"exponential-right-angle", DistanceOptions>({
  kind: "exponential-right-angle",
  summary: "Exponential in distance, cut off beyond a right angle.",
  formula: "exp(-d / decorrelationM) up to an angle of 90, else 0",
  source: "Kaltakis, Imran and Hoshyar (2009)",
  equation: 32,
  publishedViolations: { always: [6] },
  parameters: distanceFields,
  example: { decorrelationM: 20 },
  behaviour: ({ decorrelationM }) => ({
    between: ({ distanceM, angleDeg }) =>
      forBranching(angleDeg) <= 90 ? Math.exp(-distanceM / decorrelationM) : 0,
    edges: { anglesDeg: [90] },
    dependsOn: "paths",
    feasibility: disprovedBy("14 paths spread evenly around a circle of radius decorrelationM", () =>
      fan(14, 360 / 14, decorrelationM),
    ),
  }),
});
