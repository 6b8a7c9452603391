import { defineDistanceModel, provedBy } from "../define.js";
import { distanceFields, type DistanceOptions } from "../shapes.js";

/**
 * exp(−(d/D)²). Feasible in every dimension, and singular to rounding on close points. Mandayam et al. (1996).
 */
export const gaussian = defineDistanceModel<"gaussian", DistanceOptions>({
  kind: "gaussian",
  summary: "Gaussian in the distance between the far ends.",
  formula: "exp(-(d / decorrelationM)^2)",
  source: "Mandayam et al. (1996)",
  equation: 21,
  publishedViolations: { always: [7] },
  parameters: distanceFields,
  example: { decorrelationM: 20 },
  behaviour: ({ decorrelationM }) => ({
    at: (distanceM) => Math.exp(-((distanceM / decorrelationM) ** 2)),
    feasibility: provedBy("Its spectrum is Gaussian too, and so positive in every dimension."),
  }),
});
