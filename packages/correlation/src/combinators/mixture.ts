import { type Field, listField } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";
import type { CorrelationInput, CorrelationModel } from "../api.js";
import { defineCorrelation, provedBy } from "../define.js";
import { shareField } from "../shapes.js";
import { allProved, folded } from "./parts.js";

/** Parameters of {@link mixture}. */
export interface MixtureOptions {
  /** Their correlations are averaged by `weights`. */
  readonly models: readonly CorrelationInput[];
  /** Each model's share of the variance. They sum to 1. */
  readonly weights: readonly number[];
}

export const defineMixture = (part: Field<CorrelationModel>) =>
  defineCorrelation<"mixture", MixtureOptions>({
    kind: "mixture",
    summary: "A weighted sum of several models. Feasible if they all are.",
    formula: "weights[0] models[0] + weights[1] models[1] + ...",
    constraint: "the weights sum to 1",
    source: "Szyszkowicz, Yanikomeroglu and Thompson (2010), Theorem 6",
    parameters: { models: listField(part, { min: 1, max: 100 }), weights: listField(shareField) },
    example: {
      models: [{ kind: "angle-ratio-triangular" }, { kind: "constant", rho: 1 }],
      weights: [0.6, 0.4],
    },
    behaviour({ models, weights }, pathOf) {
      const parts = models as CorrelationModel[];
      if (weights.length !== parts.length)
        throw fieldError(pathOf("weights"), `must hold one weight for each of the ${parts.length} models.`);
      const sum = weights.reduce((total, weight) => total + weight);
      if (Math.abs(sum - 1) > 1e-9) {
        throw fieldError(
          pathOf("weights"),
          `must sum to 1, but sum to ${Number(sum.toPrecision(12))}. For an independent part, use the kind "nugget".`,
        );
      }
      const proof = provedBy("Every part is feasible, and so is a weighted sum of feasible models.");
      return {
        ...folded(parts, 0, (total, value, i) => total + (weights[i] / sum) * value),
        feasibility: (dimensions) => (allProved(parts, dimensions) ? proof() : undefined),
      };
    },
  });
