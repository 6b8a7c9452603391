import { numberField } from "@shadowfield/core";
import { defineCorrelation, disprovedBy } from "../define.js";
import { fan } from "../path-pair.js";
import {
  forBranching,
  ratioFields,
  type RatioOptions,
  requireSumAtMost,
  shareField,
  triangle,
  twoPieces,
} from "../shapes.js";

/** Parameters of {@link angleRatioPiecewise}. */
export interface AngleRatioPiecewiseOptions extends RatioOptions {
  /** The paper's α. */
  readonly exponent: number;
  /** The paper's a. */
  readonly lift: number;
  /** The paper's b. With `lift`, it sums to at most 0.22. */
  readonly floor: number;
}

/**
 * {@link anglePiecewise}, lifted and scaled by a power of the ratio's triangle. Infeasible. Chen et al. (2009).
 */
export const angleRatioPiecewise = defineCorrelation<"angle-ratio-piecewise", AngleRatioPiecewiseOptions>({
  kind: "angle-ratio-piecewise",
  summary: "Two straight pieces in angle, times a power of a triangle in distance ratio, above a floor.",
  formula:
    "(1 - R / widthDb)^exponent (P(angle) + lift) + floor, with P of angle-piecewise; floor from widthDb on",
  constraint: "lift + floor <= 0.22",
  source: "Chen et al. (2009)",
  equation: 38,
  publishedViolations: { always: [6], sometimes: [1, 5] },
  parameters: { ...ratioFields, exponent: numberField({ min: 0 }), lift: shareField, floor: shareField },
  example: { exponent: 2, lift: 0.1, floor: 0.1 },
  behaviour({ widthDb, exponent, lift, floor }, pathOf) {
    requireSumAtMost(0.22, { [pathOf("lift")]: lift, [pathOf("floor")]: floor });
    return {
      // The paper clips after taking the power, which gives NaN or a rising tail.
      between: ({ angleDeg, ratioDb }) =>
        forBranching(ratioDb) < widthDb
          ? triangle(ratioDb, widthDb) ** exponent * (twoPieces(angleDeg) + lift) + floor
          : floor,
      edges: { anglesDeg: [15, 60], ratiosDb: [widthDb] },
      dependsOn: "angle-ratio",
      feasibility: disprovedBy("8 paths 4° apart", () => fan(8, 4)),
    };
  },
});
