import {
  cellularExperiment,
  cellularScenarioField,
  withCellularModel,
} from "@shadowfield/interference/parts";
import type { Kind } from "./kind.js";

export const kind: Kind = {
  scenarioSchema: cellularScenarioField.schema,
  quantities: { outage: "Probability of an SIR below", sir: "SIR", interference: "Interference" },
  questions: { quantiles: [0.01, 0.1, 0.5, 0.9, 0.99], thresholds: [0] },
  thresholdUnit: "dB",
  withModel: (scenario, model) => withCellularModel({ ...scenario, model }),
  experiment: ({ scenario, seed }) => cellularExperiment(scenario, seed),
};
