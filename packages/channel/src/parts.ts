// What shadowfield's other packages and its command are built from. Users should not import it.
export { antennaField, antennaKinds } from "./antenna.js";
export { fadingField, fadingKinds } from "./fading.js";
export { pathLossField, pathLossKinds } from "./path-loss.js";
export { sigmaField, sigmaKinds, spreadField } from "./sigma.js";
