// What the command's studies are built from.
export { cellularExperiment } from "./cellular/experiment.js";
export { scenarioField as cellularScenarioField } from "./cellular/network.js";
export { interferenceExperiment, interferenceOptionsField } from "./run/experiment.js";
