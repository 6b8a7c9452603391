import { InputError } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { cellularExperiment, cellularScenarioField } from "@shadowfield/interference/parts";
import { isObject } from "../../assign.js";
import type { Kind } from "./index.js";

export const kind: Kind = {
  scenarioSchema: cellularScenarioField.schema,
  quantities: { outage: "Probability of an SIR below", sir: "SIR", interference: "Interference" },
  questions: { quantiles: [0.01, 0.1, 0.5, 0.9, 0.99], thresholds: [0] },
  thresholdUnit: "dB",
  withModel(scenario, { parameters }) {
    const given = { ...scenario, ...parameters };
    const { pathLoss, correlation: model } = given;
    if (isObject(pathLoss) && pathLoss.kind !== "log-distance")
      throw new InputError(
        `A cellular scenario takes a path loss of one slope, and the model's is "${pathLoss.kind}". Fit one slope.`,
      );
    const nuggetDb = Number(parameters.nuggetDb ?? 0);
    const sigmaDb = Math.hypot(requireNumber("sigmaDb", given.sigmaDb), nuggetDb);
    return {
      ...scenario,
      ...(isObject(pathLoss) && { exponent: pathLoss.exponent }),
      sigmaDb,
      correlation:
        model && nuggetDb > 0 ? { kind: "nugget", model, share: (nuggetDb / sigmaDb) ** 2 } : model,
    };
  },
  experiment: ({ scenario, seed }) => cellularExperiment(scenario, seed),
};
