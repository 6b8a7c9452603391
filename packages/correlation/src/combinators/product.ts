import { type Field, listField } from "@shadowfield/core";
import type { CorrelationInput, CorrelationModel } from "../api.js";
import { defineCorrelation, provedBy } from "../define.js";
import { allProved, folded } from "./parts.js";

/** Parameters of {@link product}. */
export interface ProductOptions {
  /** Their correlations are multiplied. */
  readonly models: readonly CorrelationInput[];
}

export const defineProduct = (part: Field<CorrelationModel>) =>
  defineCorrelation<"product", ProductOptions>({
    kind: "product",
    summary: "The product of several models. Feasible if they all are.",
    formula: "models[0] models[1] ...",
    source: "Szyszkowicz, Yanikomeroglu and Thompson (2010), Theorem 6",
    parameters: { models: listField(part, { min: 1, max: 100 }) },
    example: { models: [{ kind: "exponential", decorrelationM: 20 }, { kind: "angle-triangular" }] },
    behaviour({ models }) {
      const parts = models as CorrelationModel[];
      const proof = provedBy("Every factor is feasible, and so is a product of feasible models.");
      return {
        ...folded(parts, 1, (total, value) => total * value),
        feasibility: (dimensions) => (allProved(parts, dimensions) ? proof() : undefined),
      };
    },
  });
