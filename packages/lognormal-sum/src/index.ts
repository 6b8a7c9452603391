export { identicalSum, type IdenticalSumOptions, type SumDistribution } from "./identical-sum.js";
export type { LognormalComponent, MixedTerm } from "./term-law.js";
