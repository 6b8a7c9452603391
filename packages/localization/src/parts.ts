// What the command's studies are built from.
export { localizationExperiment } from "./experiment.js";
