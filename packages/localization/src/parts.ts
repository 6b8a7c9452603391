// What shadowfield's other packages and its command are built from. Users should not import it.
export { localizationExperiment } from "./experiment.js";
export { localizationScenarioField } from "./scenario.js";
