import { scenarioPresets, scenarioSchema } from "@shadowfield/interference";
import { interferenceExperiment, interferenceOptionsField } from "@shadowfield/interference/parts";
import type { Kind } from "./index.js";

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
  withModel: (scenario, { parameters: { sigmaDb, ...others } }) => ({
    ...scenario,
    ...others,
    ...(sigmaDb !== undefined && { sigma: { kind: "constant", db: sigmaDb } }),
  }),
  async readPositions(path, flags, receiverM) {
    const { positionsM, powersDbm, warnings } = await (
      await import("../../positions.js")
    ).readPositions(path, flags);
    const [receiverX, receiverY] = receiverM ?? [0, 0];
    const layout = {
      kind: "fixed",
      positionsM: positionsM.map(([x, y]) => [x - receiverX, y - receiverY]),
      powersDbm,
    };
    return { fields: { layout, interferers: undefined }, warnings };
  },
  experiment: ({ scenario, options, seed, trials }) =>
    interferenceExperiment(scenario, options, seed, trials),
};
