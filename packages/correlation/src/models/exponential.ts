import { defineDistanceModel, provedBy } from "../define.js";
import { distanceFields, type DistanceOptions } from "../shapes.js";

/**
 * exp(−d/D), the usual model. Feasible in every dimension. Gudmundson (1991).
 * @example
 * exponential({ decorrelationM: 50 }).at(50); // 0.3679
 */
export const exponential = defineDistanceModel<"exponential", DistanceOptions>({
  kind: "exponential",
  summary: "Exponential in the distance between the far ends.",
  formula: "exp(-d / decorrelationM)",
  source: "Gudmundson (1991); Marsan et al. (1990)",
  equation: 19,
  publishedViolations: { always: [7] },
  parameters: distanceFields,
  example: { decorrelationM: 20 },
  behaviour: ({ decorrelationM }) => ({
    at: (distanceM) => Math.exp(-distanceM / decorrelationM),
    feasibility: provedBy("Its spectrum, a negative power of 1 + (ωD)², is positive in every dimension."),
  }),
});
