import { isObject } from "@shadowfield/core/parts";
import { localizationExperiment, localizationScenarioField } from "@shadowfield/localization/parts";
import { knownParts } from "@shadowfield/model/parts";
import type { Kind } from "./kind.js";

export const kind: Kind = {
  scenarioSchema: localizationScenarioField.schema,
  quantities: {
    rms_error: "Root mean square error",
    rms_bound: "Cramér-Rao bound",
    error: "Error",
    exceedance: "Probability of an error above",
    coverage: "Share of 95 % ellipses that hold the truth",
    unlocated: "Share without a position",
  },
  questions: { quantiles: [0.5, 0.9], thresholds: [] },
  thresholdUnit: "m",
  probeTrials: 1,
  withModel: (scenario, model) => ({
    ...scenario,
    channel: {
      ...(isObject(scenario.channel) && scenario.channel),
      ...(model.pathLoss && { exponent: undefined }),
      ...knownParts(model),
      ...(model.linkMethod && { linkMethod: model.linkMethod }),
    },
  }),
  experiment: ({ scenario, seed }) => localizationExperiment(scenario, seed),
};
