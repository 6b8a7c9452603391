// What shadowfield's other packages and its command are built from. Users should not import it.
export { cellularExperiment } from "./cellular/experiment.js";
export { scenarioField as cellularScenarioField, withCellularModel } from "./cellular/network.js";
export { interferenceExperiment, interferenceOptionsField } from "./run/experiment.js";
export { withScenarioModel } from "./scenario/scenario.js";
export { overriddenWarnings } from "./scenario/overridden.js";
