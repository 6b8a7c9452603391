import { type Field, numberField } from "@shadowfield/core";
import type { CorrelationInput, CorrelationModel } from "../api.js";
import { defineCorrelation, factsOf } from "../define.js";
import { folded } from "./parts.js";

/** Parameters of {@link nugget}. */
export interface NuggetOptions {
  /** The correlated part. */
  readonly model: CorrelationInput;
  /** The share of the variance that is independent between paths: nuggetDb² / (sigmaDb² + nuggetDb²). */
  readonly share: number;
}

export const defineNugget = (part: Field<CorrelationModel>) =>
  defineCorrelation<"nugget", NuggetOptions>({
    kind: "nugget",
    summary: "A model with a share of the variance made independent. Feasible exactly if the model is.",
    formula: "(1 - share) model",
    source: "Standard in geostatistics",
    parameters: { model: part, share: numberField({ min: 0, below: 1 }) },
    example: { model: { kind: "exponential", decorrelationM: 20 }, share: 0.2 },
    behaviour({ model, share }) {
      const inner = model as CorrelationModel;
      return {
        ...folded([inner], 1 - share, (total, value) => total * value),
        // A nugget only hides a negative eigenvalue: m copies of each point multiply it by m, and leave the nugget.
        feasibility(dimensions) {
          const known = factsOf(inner)?.feasibility(dimensions);
          if (!known) return undefined;
          return known.feasible
            ? { feasible: true, reason: "It is a feasible model plus an independent part." }
            : { ...known, reason: `${known.reason}, each taken often enough to outweigh the nugget,` };
        },
      };
    },
  });
