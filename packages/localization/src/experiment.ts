import type { Seed } from "@shadowfield/core";
import {
  type Answer,
  type Bounded,
  estimateExceedance,
  estimateQuantile,
  type Experiment,
  type Findings,
  type Questions,
  type TrialSummary,
} from "@shadowfield/numerics/parts";
import { localizationScenarioField, type Scatter } from "./scenario.js";
import { localizationTrials } from "./trials.js";

type Checked = ReturnType<typeof localizationScenarioField.read>;

/** The errors of one network depend on each other, so trials are dealt out to groups, whose spread gives the intervals. */
const NETWORK_GROUPS = 64;
const BATCH_NS = 20e6;
/** One trial is run ahead, to show a method that cannot take the scenario, unless it would take longer than this. */
const AFFORDABLE_NS = 50e6;

const countOf = (scatter: Scatter) => (typeof scatter === "number" ? scatter : scatter.length);

function trialCostNs(scenario: Checked): number {
  if (scenario.kind === "emitter") return 2e6 + 2e5 * countOf(scenario.sensors);
  const { nodes, anchors, maxLengthM, region, channel } = scenario;
  const all = countOf(nodes) + countOf(anchors ?? 4);
  const areaM2 = (region.maxXM - region.minXM) * (region.maxYM - region.minYM);
  const links = (Math.min(1, (Math.PI * (maxLengthM ?? Infinity) ** 2) / areaM2) * all * (all - 1)) / 2;
  return 1e8 + 1.5e6 * links + (channel?.correlation ? 5000 * links ** 2 : 0);
}

const rootOf = (square?: Bounded) =>
  square && {
    value: Math.sqrt(square.value),
    low: Math.sqrt(Math.max(0, square.low)),
    high: Math.sqrt(square.high),
  };

function findingsOf(
  { channel }: Checked,
  summary: TrialSummary,
  { quantiles, thresholds }: Questions,
): Findings {
  const errors = summary.histogram("error");
  const shadowing = channel?.correlation ? "correlated" : "independent";
  const answer = (quantity: string, unit: string, found?: Bounded, question = {}): Answer[] =>
    found
      ? [{ quantity, shadowing, ...question, value: found.value, low: found.low, high: found.high, unit }]
      : [];
  const [unlocated, unbounded] = ["unlocated", "unbounded"].map((name) => summary.ratio(name).share());
  const warnings = [
    unlocated?.value &&
      "Some nodes got no position, and the errors leave them out. The quantity unlocated gives their share.",
    unbounded?.value && "Some trials have no bound, and rms_bound leaves them out.",
  ].filter((warning) => typeof warning === "string");
  const answers = [
    answer("rms_error", "m", rootOf(summary.ratio("square error").mean())),
    answer("rms_bound", "m", rootOf(summary.ratio("square bound").mean())),
    ...(errors.size > 0 ? quantiles : []).map((p) =>
      answer("error", "m", estimateQuantile(errors, p), { p }),
    ),
    ...(errors.size > 0 ? thresholds : []).map((threshold) =>
      answer("exceedance", "", estimateExceedance(errors, threshold), { threshold }),
    ),
    answer("coverage", "", summary.ratio("covered").share()),
    answer("unlocated", "", unlocated),
  ];
  return { answers: answers.flat(), warnings };
}

const sumOfSquares = (values: readonly number[]) => values.reduce((sum, value) => sum + value * value, 0);

/** The trials of `localizationTrials`, in pieces. */
export function localizationExperiment(input: unknown, seed: Seed): Experiment<null> {
  const scenario = localizationScenarioField.read(input, "");
  const trials = localizationTrials(scenario);
  const costNs = trialCostNs(scenario);
  if (costNs < AFFORDABLE_NS) trials.run(seed, 0);
  const groups = scenario.kind === "network" ? NETWORK_GROUPS : 1;

  function run(first: number, count: number, summary: TrialSummary): void {
    const errors = summary.histogram("error", groups);
    for (let trial = first; trial < first + count; trial++) {
      const { errorsM, boundsM, covered, withEllipse, failed } = trials.run(seed, trial);
      for (const errorM of errorsM) errors.add(errorM, trial % groups);
      summary.ratio("square error").add(sumOfSquares(errorsM), errorsM.length);
      summary.ratio("square bound").add(sumOfSquares(boundsM), boundsM.length);
      summary.ratio("covered").add(covered, withEllipse);
      summary.ratio("unlocated").add(failed, failed + errorsM.length);
      summary.ratio("unbounded").add(Number(boundsM.length === 0));
    }
  }

  return {
    costNs: () => costNs,
    plan: () => null,
    start: () => ({ batch: Math.ceil(BATCH_NS / costNs), run }),
    findings: (_, summary, questions) => findingsOf(scenario, summary, questions),
  };
}
