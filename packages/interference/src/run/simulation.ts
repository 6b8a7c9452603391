import { linearToDb, type LongRunOptions, type Seed } from "@shadowfield/core";
import { TrialSummary } from "@shadowfield/numerics/parts";
import { plainRecipe } from "../cells/builder.js";
import { trialsPerBlock } from "../engine/job.js";
import { LANES } from "../kernel/kernel.js";
import type { Plan } from "../plan/planner.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Executor, Runner } from "./executor.js";
import { countTrials, type Histogram, histogramIn, isWeighted } from "./tally.js";

/** What a simulation needs besides its plan. */
export interface SimulationContext extends LongRunOptions {
  readonly scenario: Scenario;
  readonly seed: Seed;
  readonly executor: Executor;
  /** The name under which progress is reported. */
  readonly stage: string;
  readonly keepSamples: boolean;
}

const BATCH_NS = 20e6;
const MAX_BATCH_TRIALS = 32_768;

/** Whole blocks where they are small enough, so that no layout or field is prepared twice. */
export function batchTrials({ reuse, trials, costNs }: Plan): number {
  const block = trialsPerBlock(reuse);
  const unit = block === 1 ? LANES : block <= MAX_BATCH_TRIALS ? block : reuse.trialsPerLayout;
  return unit * Math.ceil(Math.min(MAX_BATCH_TRIALS, (BATCH_NS * trials) / costNs) / unit);
}

/** Resolves to undefined as soon as the signal aborts. */
function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const stop = () => resolve(undefined);
    if (signal?.aborted) stop();
    signal?.addEventListener("abort", stop);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", stop));
  });
}

/** The trials of one plan, counted in order, so that stopping early leaves the first k of them. */
export class Simulation {
  readonly histogram: Histogram;
  trials = 0;
  private readonly runner: Runner;
  private readonly kept: Float64Array[] = [];

  constructor(
    readonly plan: Plan,
    private readonly context: SimulationContext,
  ) {
    const { sampling, reuse, costNs } = plan;
    this.histogram = histogramIn(new TrialSummary(), "trials", plan);
    this.runner = context.executor(context.scenario, { sampling, reuse, seed: context.seed }, costNs);
  }

  /** Runs on until `total` trials are done, or the signal aborts. */
  async runTo(total: number): Promise<void> {
    const { signal, onProgress, stage } = this.context;
    const batch = batchTrials(this.plan);
    const batchIsShort = (batch * this.plan.costNs) / this.plan.trials < 10 * BATCH_NS;
    const underWay: Promise<Float64Array>[] = [];
    for (let next = this.trials; this.trials < total;) {
      // One short batch is seen through even so: a result so far is better than none.
      const stopper = this.trials === 0 && batchIsShort ? undefined : signal;
      if (stopper?.aborted) return;
      for (; next < total && underWay.length < this.runner.concurrency; next += batch) {
        const work = this.runner.run(next, Math.min(batch, total - next));
        // A failure is reported when its turn comes; until then it must not count as unhandled.
        work.catch(() => {});
        underWay.push(work);
      }
      const samplesMw = await unlessAborted(underWay.shift() as Promise<Float64Array>, stopper);
      if (!samplesMw) return;
      this.count(samplesMw, Math.min(batch, total - this.trials));
      onProgress?.({ stage, done: this.trials, total });
    }
  }

  /** Weighted trials are no sample of the law. In their place this gives as many plain ones of the same model. */
  async withoutWeights(): Promise<Simulation> {
    const { sampling } = this.plan;
    if (sampling.method !== "cells" || !isWeighted(this.plan)) return this;
    const plain = new Simulation(
      { ...this.plan, sampling: plainRecipe(sampling) },
      { ...this.context, stage: "samples" },
    );
    await plain.runTo(this.trials);
    return plain;
  }

  /** Every trial's interference, if samples were kept and have no weights. */
  samplesDbm(toMw: (sampleMw: number) => number): Float64Array {
    const samplesDbm = new Float64Array(this.trials);
    let trial = 0;
    for (const batch of this.kept)
      for (const sampleMw of batch) samplesDbm[trial++] = linearToDb(toMw(sampleMw));
    return samplesDbm;
  }

  private count(samplesMw: Float64Array, count: number): void {
    countTrials(this.histogram, this.plan, this.trials, count, samplesMw);
    this.trials += count;
    if (this.context.keepSamples && !isWeighted(this.plan)) this.kept.push(samplesMw);
  }
}
