// What shadowfield's other packages and its command are built from. Users should not import it.
export { panelRule, smoothPanels } from "./adaptive.js";
export { BlockHistogram } from "./block-histogram.js";
export { dot } from "./dot.js";
export type { Answer, Experiment, Findings, Questions, TrialRunner } from "./experiment.js";
export { logGammaAtNormal } from "./gamma-distribution.js";
export { estimateExceedance, estimateQuantile, type IntervalEstimate } from "./intervals.js";
export { newtonMinimize } from "./newton.js";
export { endCrowdedRule } from "./quadrature.js";
export { findCrossing, lastAtMost } from "./roots.js";
export { groupedBy, robustSpread } from "./statistics.js";
export { type Bounded, type PackedSummary, TrialSummary } from "./trial-summary.js";
export { WeightedHistogram } from "./weighted-histogram.js";
export { WeightedLaw } from "./weighted-intervals.js";
export { type SuspectValue, suspectValues } from "./suspect-values.js";
