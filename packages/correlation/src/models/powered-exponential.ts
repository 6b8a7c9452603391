import { defineKind, numberField } from "@shadowfield/core";
import type { CorrelationBehaviour } from "../api.js";
import { disprovedBy, distanceFields, type DistanceOptions } from "../shapes.js";

/** Parameters of {@link poweredExponential}. */
export interface PoweredExponentialOptions extends DistanceOptions {
  /** The power ν: 1 is the exponential model and 2 the Gaussian. */
  readonly nu: number;
}

/** exp(−(d/D)^ν). Feasible for ν ≤ 2. Catrein and Mathar (2008); equation 23 of Szyszkowicz et al. (2010). */
export const poweredExponential = defineKind<
  "powered-exponential",
  PoweredExponentialOptions,
  CorrelationBehaviour
>({
  kind: "powered-exponential",
  summary: "exp(-(d / decorrelationM)^nu). Feasible for nu up to 2.",
  parameters: { ...distanceFields, nu: numberField({ above: 0 }) },
  behaviour: ({ decorrelationM, nu }) => ({
    between: ({ distanceM }) => Math.exp(-((distanceM / decorrelationM) ** nu)),
    ignoresDirection: true,
    infeasibility:
      nu > 2
        ? disprovedBy("with nu above 2, three close points in line", { kind: "gaussian", decorrelationM })
        : undefined,
  }),
});
