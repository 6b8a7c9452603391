import { InputError } from "@shadowfield/core";
import { scenarioPresets, scenarioSchema } from "@shadowfield/interference";
import { interferenceExperiment, interferenceOptionsField } from "@shadowfield/interference/parts";
import { overriddenWarnings } from "../../device-overrides.js";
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
  async readPositions(path, flags, receiverM, receiverDeg) {
    if (receiverM && receiverDeg)
      throw new InputError(
        "positions has both receiverM and receiverDeg. Keep the one that the table is in.",
      );
    const { readDevices } = await import("../../device-table.js");
    const { layout, warnings } = await readDevices(path, flags, {
      receiver: {
        inMetres: receiverM ?? undefined,
        inDegrees: receiverDeg ?? undefined,
        metresName: "positions.receiverM",
        degreesName: "positions.receiverDeg",
      },
      // Names change no number, and stored shards know a scenario by the digest of its layout.
      withIds: false,
    });
    return { fields: { layout, interferers: undefined }, warnings };
  },
  overriddenWarnings: ({ layout }, origin, fields) =>
    overriddenWarnings(
      layout,
      fields.map((field) => ({ origin, field })),
      true,
    ),
  experiment: ({ scenario, options, seed, trials }) =>
    interferenceExperiment(scenario, options, seed, trials),
};
