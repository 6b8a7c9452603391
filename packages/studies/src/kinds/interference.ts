import { scenarioPresets, scenarioSchema } from "@shadowfield/interference";
import {
  interferenceExperiment,
  interferenceOptionsField,
  overriddenWarnings,
  withScenarioModel,
} from "@shadowfield/interference/parts";
import { readDevices } from "@shadowfield/readings";
import type { Kind } from "./kind.js";

export const kind: Kind = {
  scenarioSchema,
  optionsSchema: interferenceOptionsField.schema,
  presets: scenarioPresets,
  quantities: {
    interference: "Interference",
    exceedance: "Probability of interference above",
    mean: "Mean interference",
  },
  questions: { quantiles: [0.01, 0.1, 0.5, 0.9, 0.99], thresholds: [] },
  thresholdUnit: "dBm",
  withModel: (scenario, model) => withScenarioModel({ ...scenario, model }),
  async readPositions(bytes, options) {
    // Names change no number, and stored shards know a scenario by the digest of its layout.
    const { layout, warnings } = await readDevices(bytes, {
      ...options,
      columns: { ...options.columns, id: "none" },
    });
    return { fields: { layout, interferers: undefined }, warnings };
  },
  overriddenWarnings: ({ layout }, origin, fields) =>
    overriddenWarnings(
      layout,
      fields.map((field) => ({ origin, field })),
      (column) => `in the table. To leave that column out, set positions.columns.${column} to "none"`,
    ),
  experiment: ({ scenario, options, seed, trials }) =>
    interferenceExperiment(scenario, options, seed, trials),
};
