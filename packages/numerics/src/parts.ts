// What studies are built from. These take checked input and check nothing again.
export type { Answer, Experiment, Findings, Questions, TrialRunner } from "./experiment.js";
export { type Bounded, type PackedSummary, TrialSummary } from "./trial-summary.js";
