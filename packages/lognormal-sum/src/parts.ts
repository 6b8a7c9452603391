// What shadowfield's other packages and its command are built from. Users should not import it.
export { powerLognormalWith } from "./fits/power-lognormal.js";
export { identicalSum } from "./identical-sum.js";
