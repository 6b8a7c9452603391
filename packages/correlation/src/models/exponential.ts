import { defineKind } from "@shadowfield/core";
import type { CorrelationBehaviour } from "../api.js";
import { distanceFields, type DistanceOptions } from "../shapes.js";

/** exp(−d/D). Feasible. Gudmundson (1991); equation 19 of Szyszkowicz et al. (2010). */
export const exponential = defineKind<"exponential", DistanceOptions, CorrelationBehaviour>({
  kind: "exponential",
  summary: "exp(-d / decorrelationM), with d the distance between the far ends.",
  parameters: distanceFields,
  behaviour: ({ decorrelationM }) => ({
    between: ({ distanceM }) => Math.exp(-distanceM / decorrelationM),
    ignoresDirection: true,
  }),
});
