// What shadowfield's other packages and its command are built from. Users should not import it.
export type { Answer, Experiment, Findings, Questions, TrialRunner } from "./experiment.js";
export { type Bounded, type PackedSummary, TrialSummary } from "./trial-summary.js";
export { panelRule, smoothPanels } from "./adaptive.js";
export { dot } from "./dot.js";
export { logGammaAtNormal } from "./gamma-distribution.js";
export { softplus } from "./logarithms.js";
export { monotoneCurve } from "./monotone.js";
export { endCrowdedRule } from "./quadrature.js";
export { findCrossing, lastAtMost } from "./roots.js";
export { groupedBy } from "./statistics.js";
