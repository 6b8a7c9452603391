// What shadowfield's other packages and its command are built from. Users should not import it.
export { factorOrRepair, type RepairedFactor } from "./gaussian-sampler.js";
export { repairMethodField } from "./repair/repair.js";
