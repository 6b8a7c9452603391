import type { Bounded, TrialSummary } from "./trial-summary.js";

/** What to read from the trials. It can be changed after they have run, though a plan may favour what it was told. */
export interface Questions {
  readonly quantiles: readonly number[];
  readonly thresholds: readonly number[];
}

/** One row of a study's table. */
export interface Answer extends Bounded {
  /** What was asked, such as "interference". */
  readonly quantity: string;
  /** Which of the two simulations it is from. */
  readonly shadowing: "correlated" | "independent";
  /** Empty for a probability or a count. */
  readonly unit: string;
  /** The probability of a quantile. */
  readonly p?: number;
  /** The level of a probability. */
  readonly threshold?: number;
  /** The route of a `route_failure`. */
  readonly route?: string;
}

/** What the trials of one scenario say. */
export interface Findings {
  readonly answers: readonly Answer[];
  /** How they were run, for the JSON result. */
  readonly details?: object;
  readonly warnings: readonly string[];
}

/** Runs any of a scenario's trials. */
export interface TrialRunner {
  /** The number of trials that it is worth running at a time. */
  readonly batch: number;
  /** Adds `count` trials, from number `first` on, to the summary. */
  run(first: number, count: number, summary: TrialSummary): void;
}

/** A checked scenario with its seed, whose trials can be run in any pieces, anywhere. `Plan` is plain JSON. */
export interface Experiment<Plan = unknown> {
  /** A quick guess at one trial's time, which balances the shards. It comes from a formula, never from the clock. */
  costNs(): number;
  /** Makes the choices that all trials share. It may take seconds, and depends on the scenario and the questions alone. */
  plan(questions?: Questions): Plan;
  start(plan: Plan): TrialRunner;
  /** Reads the summary of all the trials. */
  findings(plan: Plan, summary: TrialSummary, questions: Questions): Findings;
}
