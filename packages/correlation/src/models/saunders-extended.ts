import { saundersBehaviour, saundersFields, type SaundersOptions } from "../saunders-shape.js";
import { defineCorrelation } from "../define.js";

/**
 * {@link saunders}, continued to one short path. Infeasible. Kitchener et al. (2006).
 * Its `between` throws if both paths are shorter than half of `decorrelationM`, where it would exceed 1.
 */
export const saundersExtended = defineCorrelation<"saunders-extended", SaundersOptions>({
  kind: "saunders-extended",
  summary: "The Saunders model, continued to pairs with one short path.",
  formula: "as saunders, or sqrt(decorrelationM / (2 longer)) if shorter < decorrelationM / 2",
  constraint: "at most one path shorter than decorrelationM / 2",
  source: "Kitchener et al. (2006)",
  equation: 36,
  publishedViolations: { always: [2, 3, 6], sometimes: [5] },
  parameters: saundersFields,
  example: { decorrelationM: 20 },
  behaviour: (parameters) => saundersBehaviour(parameters, true),
});
