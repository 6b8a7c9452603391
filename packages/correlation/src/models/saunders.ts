import { saundersBehaviour, saundersFields, type SaundersOptions } from "../saunders-shape.js";
import { defineCorrelation } from "../define.js";

/**
 * The overlap of two paths through a medium. Infeasible. Saunders and Evans (1996).
 * Its `between` throws for a path shorter than half of `decorrelationM`, where it is undefined.
 */
export const saunders = defineCorrelation<"saunders", SaundersOptions>({
  kind: "saunders",
  summary: "The root of the length ratio, falling as a power of the angle beyond a threshold.",
  formula:
    "sqrt(shorter / longer) min(1, (threshold / angle)^gamma), threshold = 2 asin(decorrelationM / (2 shorter))",
  constraint: "no path shorter than decorrelationM / 2",
  source: "Saunders and Evans (1996)",
  equation: 35,
  publishedViolations: { always: [2], sometimes: [5] },
  parameters: saundersFields,
  example: { decorrelationM: 20 },
  behaviour: (parameters) => saundersBehaviour(parameters, false),
});
