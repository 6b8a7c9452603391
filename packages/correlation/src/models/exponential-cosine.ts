import { toRadians } from "@shadowfield/core";
import { defineCorrelation, provedBy } from "../define.js";
import { distanceFields, type DistanceOptions } from "../shapes.js";

/**
 * The exponential model times cos θ, which is negative for opposite paths. Feasible. Szyszkowicz et al. (2010).
 */
export const exponentialCosine = defineCorrelation<"exponential-cosine", DistanceOptions>({
  kind: "exponential-cosine",
  summary: "Exponential in distance, times the cosine of the angle.",
  formula: "exp(-d / decorrelationM) cos(angle)",
  source: "Szyszkowicz, Yanikomeroglu and Thompson (2010)",
  equation: 34,
  publishedViolations: { always: [4] },
  parameters: distanceFields,
  example: { decorrelationM: 20 },
  behaviour: ({ decorrelationM }) => ({
    between: ({ distanceM, angleDeg }) =>
      Math.exp(-distanceM / decorrelationM) * Math.cos(toRadians(angleDeg)),
    dependsOn: "paths",
    feasibility: provedBy("It is the product of two feasible models, the exponential and the cosine."),
  }),
});
