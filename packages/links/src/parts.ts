// What the command's studies are built from.
export { connectivityExperiment } from "./network/experiment.js";
