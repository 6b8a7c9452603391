import { type Field, InputError, modelField, type ModelJson } from "@shadowfield/core";
import type { CorrelationModel } from "./api.js";
import { anglePiecewise } from "./models/angle-piecewise.js";
import { angleRatioStepwise } from "./models/angle-ratio-stepwise.js";
import { angleRatioTriangular } from "./models/angle-ratio-triangular.js";
import { angleStepwise } from "./models/angle-stepwise.js";
import { angleTriangular } from "./models/angle-triangular.js";
import { constantCorrelation } from "./models/constant.js";
import { exponential } from "./models/exponential.js";
import { gaussian } from "./models/gaussian.js";
import { poweredExponential } from "./models/powered-exponential.js";

/** Every built-in kind of correlation model. */
export const correlationKinds = [
  angleRatioTriangular,
  angleTriangular,
  constantCorrelation,
  exponential,
  gaussian,
  poweredExponential,
  anglePiecewise,
  angleStepwise,
  angleRatioStepwise,
] as const;

/** The JSON of a built-in correlation model. */
export type CorrelationJson = ModelJson<(typeof correlationKinds)[number]>;

/** Reads a correlation model, and holds the schema of its JSON. */
export const correlationField: Field<CorrelationModel> = modelField<CorrelationModel>(
  correlationKinds,
  "between",
);

/** Refuses a model that is known to be infeasible, and names a feasible one of similar shape. */
export function requireFeasible({ kind, infeasibility }: CorrelationModel): void {
  if (!infeasibility) return;
  throw new InputError(
    `The correlation model "${kind}" is infeasible (not positive semidefinite): ${infeasibility.reason}, ` +
      `so no shadowing can have it. Use ${JSON.stringify(infeasibility.neighbour)} instead.`,
  );
}
