import { booleanField, withDefault } from "@shadowfield/core";
import { erfcx } from "@shadowfield/numerics";
import { defineDistanceModel, provedBy } from "../define.js";
import { positiveField } from "../shapes.js";

/** Parameters of {@link exponentialGaussian}. */
export interface ExponentialGaussianOptions {
  /** Distance at which the exponential alone is 1/e. */
  readonly exponentialScaleM: number;
  /** Distance at which the Gaussian alone is 1/e. */
  readonly gaussianScaleM: number;
  /** Scales the peak to 1. The published constant leaves it lower. Default true. */
  readonly normalized?: boolean;
}

/**
 * An exponential with its peak rounded by a Gaussian. Feasible up to three dimensions. Giancristofaro (1996).
 */
export const exponentialGaussian = defineDistanceModel<"exponential-gaussian", ExponentialGaussianOptions>({
  kind: "exponential-gaussian",
  summary: "An exponential in distance, convolved with a Gaussian.",
  formula: "exp(-|d| / exponentialScaleM) convolved with exp(-(d / gaussianScaleM)^2)",
  source: "Giancristofaro (1996)",
  equation: 22,
  publishedViolations: { always: [7] },
  parameters: {
    exponentialScaleM: positiveField,
    gaussianScaleM: positiveField,
    normalized: withDefault(booleanField(), true),
  },
  example: { exponentialScaleM: 20, gaussianScaleM: 10 },
  behaviour({ exponentialScaleM, gaussianScaleM, normalized }) {
    const q = gaussianScaleM / (2 * exponentialScaleM);
    const scale = normalized ? 0.5 / erfcx(q) : 0.5 * Math.exp(-q * q);
    return {
      at(distanceM) {
        // exp(−u²) [erfcx(q − u) + erfcx(q + u)], with the first term reflected where it would overflow.
        const u = distanceM / gaussianScaleM;
        const bell = Math.exp(-u * u);
        const near = u <= q ? bell * erfcx(q - u) : 2 * Math.exp(q * (q - 2 * u)) - bell * erfcx(u - q);
        return scale * (near + bell * erfcx(q + u));
      },
      feasibility: provedBy(
        "Its spectrum on a line is positive and never rises, which suffices up to three dimensions.",
      ),
    };
  },
});
