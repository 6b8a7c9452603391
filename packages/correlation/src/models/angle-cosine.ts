import { toRadians } from "@shadowfield/core";
import { defineCorrelation, provedBy } from "../define.js";
import { requireSumAtMost, shareField } from "../shapes.js";

/** Parameters of {@link angleCosine}. */
export interface AngleCosineOptions {
  /** The paper's A. */
  readonly amplitude: number;
  /** The paper's B. The two sum to at most 1. */
  readonly offset: number;
}

/** A cos θ + B. Feasible. Graziosi et al. (1997). */
export const angleCosine = defineCorrelation<"angle-cosine", AngleCosineOptions>({
  kind: "angle-cosine",
  summary: "A cosine in the angle between the paths.",
  formula: "amplitude cos(angle) + offset",
  constraint: "amplitude + offset <= 1",
  source: "Graziosi et al. (1997)",
  equation: 24,
  publishedViolations: { always: [4], sometimes: [1, 2, 5] },
  parameters: { amplitude: shareField, offset: shareField },
  example: { amplitude: 0.3, offset: 0.5 },
  behaviour({ amplitude, offset }, pathOf) {
    requireSumAtMost(1, { [pathOf("amplitude")]: amplitude, [pathOf("offset")]: offset });
    return {
      between: ({ angleDeg }) => amplitude * Math.cos(toRadians(angleDeg)) + offset,
      dependsOn: "angle",
      feasibility: provedBy("Its cosine series has two terms, and neither is negative."),
    };
  },
});
