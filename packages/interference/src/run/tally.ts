import {
  type BlockHistogram,
  estimateExceedance,
  estimateQuantile,
  type IntervalEstimate,
  type TrialSummary,
  WeightedHistogram,
  WeightedLaw,
} from "@shadowfield/numerics/parts";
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

export const isWeighted = ({ sampling }: Plan) => sampling.method === "cells" && sampling.shares.some((share) => share > 0);

/** Where a summary keeps the trials of this plan. */
export const histogramIn = (summary: TrialSummary, name: string, plan: Plan): Histogram =>
  isWeighted(plan)
    ? summary.weightedHistogram(`weighted ${name}`)
    : summary.histogram(name, trialsPerBlock(plan.reuse) > 1 ? GROUPS : 1);

/** Counts what an engine gave for `count` trials from number `first` on: each with its weight, or in the group of its block. */
export function countTrials(histogram: Histogram, plan: Plan, first: number, count: number, results: Float64Array): void {
  if (histogram instanceof WeightedHistogram) {
    for (let i = 0; i < count; i++) histogram.add(results[i], results[count + i] ?? 1);
    return;
  }
  const block = trialsPerBlock(plan.reuse);
  for (let i = 0; i < count; i++) histogram.add(results[i], block > 1 ? Math.floor((first + i) / block) % GROUPS : 0);
}

/** Levels in mW and probabilities of exceeding them, with their intervals. */
export function estimatorOf(histogram: Histogram): Record<"quantile" | "exceedance", (at: number) => IntervalEstimate> {
  return histogram instanceof WeightedHistogram
    ? new WeightedLaw(histogram)
    : { quantile: (p) => estimateQuantile(histogram, p), exceedance: (mw) => estimateExceedance(histogram, mw) };
}
