import { toRadians } from "@shadowfield/core";
import { defineCorrelation, provedBy } from "../define.js";
import { positiveField } from "../shapes.js";

/** Parameters of {@link angleExponential}. */
export interface AngleExponentialOptions {
  /** The paper's α. */
  readonly decayPerRad: number;
}

/** exp(−αθ), with θ in radians. Feasible. Malmgren (1997). */
export const angleExponential = defineCorrelation<"angle-exponential", AngleExponentialOptions>({
  kind: "angle-exponential",
  summary: "Exponential in the angle between the paths.",
  formula: "exp(-decayPerRad angle pi / 180)",
  source: "Malmgren (1997); Avidor and Mukherjee (2001)",
  equation: 28,
  publishedViolations: { always: [2], sometimes: [5] },
  parameters: { decayPerRad: positiveField },
  example: { decayPerRad: 1 },
  behaviour: ({ decayPerRad }) => ({
    between: ({ angleDeg }) => Math.exp(-decayPerRad * toRadians(angleDeg)),
    dependsOn: "angle",
    feasibility: provedBy("Its cosine coefficients have a closed form, and all are positive."),
  }),
});
