import { maternShape, smoothnessField } from "../matern-shape.js";
import { defineDistanceModel, provedBy } from "../define.js";
import { distanceFields, type DistanceOptions } from "../shapes.js";

/** Parameters of {@link matern}. */
export interface MaternOptions extends DistanceOptions {
  /** The smoothness ν, from 0.05 to 100. */
  readonly nu: number;
}

/**
 * The Matérn family, whose ν sets how smooth the shadowing is. Feasible in every dimension. Rasmussen and Williams (2006).
 * {@link decorrelationFromMaternLength} converts from the length scale of scikit-learn.
 */
export const matern = defineDistanceModel<"matern", MaternOptions>({
  kind: "matern",
  summary: "The Matérn family in distance: nu = 0.5 is the exponential, and a large nu nears the Gaussian.",
  formula: "2^(1 - nu) x^nu K_nu(x) / Gamma(nu), with x proportional to d such that decorrelationM gives 1/e",
  source: "Rasmussen and Williams (2006)",
  parameters: { ...distanceFields, nu: smoothnessField },
  example: { decorrelationM: 20, nu: 1.5 },
  behaviour({ decorrelationM, nu }) {
    const { shape, decorrelation } = maternShape(nu);
    return {
      at: (distanceM) => shape((decorrelation * distanceM) / decorrelationM),
      feasibility: provedBy(
        "It is a mixture of Gaussian functions, whose spectrum is positive in every dimension.",
      ),
    };
  },
});
