// What shadowfield's other packages and its command are built from. Users should not import it.
export { cellularExperiment } from "./cellular/experiment.js";
export { scenarioField as cellularScenarioField } from "./cellular/network.js";
export { interferenceExperiment, interferenceOptionsField } from "./run/experiment.js";
