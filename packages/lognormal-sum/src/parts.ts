// What shadowfield's other packages and its command are built from. Users should not import it.
export { powerLognormalWith } from "./fits/power-lognormal.js";
export { type IdenticalSum, identicalSum, type IdenticalSumOptions } from "./identical-sum.js";
export type { LognormalComponent, MixedTerm } from "./term-law.js";
