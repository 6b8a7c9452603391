import {
  type BlockHistogram,
  estimateExceedance,
  estimateQuantile,
  type IntervalEstimate,
  type TrialSummary,
  WeightedHistogram,
  WeightedLaw,
} from "@shadowfield/numerics/parts";
import { BIAS_MARGIN, biasAt } from "../cells/plan/cell-bias.js";
import { trialsPerBlock } from "../engine/job.js";
import type { Plan } from "../plan/planner.js";

/** Blocks are dealt out to this many groups, which bounds the memory and leaves 63 degrees of freedom. */
const GROUPS = 64;

export type Histogram = BlockHistogram | WeightedHistogram;

/** Trials that have been counted, here or in shards. */
export interface Counted {
  readonly plan: Plan;
  readonly trials: number;
  readonly histogram: Histogram;
}

export const isWeighted = ({ sampling }: Plan) =>
  sampling.method === "cells" && sampling.shares.some((share) => share > 0);

/** Where a summary keeps the trials of this plan. */
export const histogramIn = (summary: TrialSummary, name: string, plan: Plan): Histogram =>
  isWeighted(plan)
    ? summary.weightedHistogram(`weighted ${name}`)
    : summary.histogram(name, trialsPerBlock(plan.reuse) > 1 ? GROUPS : 1);

/** Counts what an engine gave for `count` trials from number `first` on: each with its weight, or in the group of its block. */
export function countTrials(
  histogram: Histogram,
  plan: Plan,
  first: number,
  count: number,
  results: Float64Array,
): void {
  if (histogram instanceof WeightedHistogram) {
    for (let i = 0; i < count; i++) histogram.add(results[i], results[count + i] ?? 1);
    return;
  }
  const block = trialsPerBlock(plan.reuse);
  for (let i = 0; i < count; i++)
    histogram.add(results[i], block > 1 ? Math.floor((first + i) / block) % GROUPS : 0);
}

/** Levels in mW and probabilities of exceeding them, with their intervals. */
export type Estimator = Record<"quantile" | "exceedance", (at: number) => IntervalEstimate>;

/** Its intervals allow for chance alone. */
export function samplingEstimator(histogram: Histogram): Estimator {
  return histogram instanceof WeightedHistogram
    ? new WeightedLaw(histogram)
    : {
        quantile: (p) => estimateQuantile(histogram, p),
        exceedance: (mw) => estimateExceedance(histogram, mw),
      };
}

/** For the method `cells`, an interval is widened where it would otherwise be too narrow for the bias. */
export function estimatorOf({ plan: { sampling }, histogram }: Counted): Estimator {
  const inner = samplingEstimator(histogram);
  if (sampling.method !== "cells" || sampling.shift === 0) return inner;
  const marginAt = (p: number) => Math.exp(BIAS_MARGIN * biasAt(sampling, p));
  const atLeast = (estimate: IntervalEstimate, low: number, high: number) => ({
    ...estimate,
    low: Math.min(estimate.low, low),
    high: Math.max(estimate.high, high),
  });
  return {
    quantile(p) {
      const estimate = inner.quantile(p);
      // Only the missing width is added, half to each side.
      const missing = Math.max(1, marginAt(p) / Math.sqrt(estimate.high / estimate.low) || 1);
      return atLeast(estimate, estimate.low / missing, estimate.high * missing);
    },
    exceedance(mw) {
      const estimate = inner.exceedance(mw);
      const margin = marginAt(1 - estimate.value);
      return atLeast(estimate, inner.exceedance(mw * margin).value, inner.exceedance(mw / margin).value);
    },
  };
}
