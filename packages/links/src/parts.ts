// What shadowfield's other packages and its command are built from. Users should not import it.
export { connectivityExperiment } from "./network/experiment.js";
