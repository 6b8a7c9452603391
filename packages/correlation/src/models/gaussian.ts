import { defineKind } from "@shadowfield/core";
import type { CorrelationBehaviour } from "../api.js";
import { distanceFields, type DistanceOptions } from "../shapes.js";

/** exp(−(d/D)²). Feasible. Mandayam et al. (1996); equation 21 of Szyszkowicz et al. (2010). */
export const gaussian = defineKind<"gaussian", DistanceOptions, CorrelationBehaviour>({
  kind: "gaussian",
  summary: "exp(-(d / decorrelationM)^2), with d the distance between the far ends.",
  parameters: distanceFields,
  behaviour: ({ decorrelationM }) => ({
    between: ({ distanceM }) => Math.exp(-((distanceM / decorrelationM) ** 2)),
    ignoresDirection: true,
  }),
});
