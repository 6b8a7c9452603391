import { linearToDb, type LongRunOptions, type Seed } from "@shadowfield/core";
import { BlockHistogram } from "@shadowfield/numerics/parts";
import { trialsPerBlock } from "../engine/job.js";
import { LANES } from "../kernel/kernel.js";
import type { Plan } from "../plan/planner.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Executor, Runner } from "./executor.js";

/** What a simulation needs besides its plan. */
export interface SimulationContext extends LongRunOptions {
  readonly scenario: Scenario;
  readonly seed: Seed;
  readonly executor: Executor;
  /** The name under which progress is reported. */
  readonly stage: string;
  readonly keepSamples: boolean;
}

/** Blocks are dealt out to this many groups, which bounds the memory and leaves 63 degrees of freedom. */
const GROUPS = 64;
const BATCH_NS = 20e6;
const MAX_BATCH_TRIALS = 32_768;

/** Trials that have been counted, here or in shards. */
export type Counted = Pick<Simulation, "plan" | "trials" | "histogram">;

export const groupsOf = ({ reuse }: Plan) => (trialsPerBlock(reuse) > 1 ? GROUPS : 1);

/** Counts the trials from number `first` on, each in the group of its block. */
export function countTrials(
  histogram: BlockHistogram,
  plan: Plan,
  first: number,
  samplesMw: Float64Array,
): void {
  const block = trialsPerBlock(plan.reuse);
  for (let i = 0; i < samplesMw.length; i++)
    histogram.add(samplesMw[i], block > 1 ? Math.floor((first + i) / block) % GROUPS : 0);
}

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
  readonly histogram: BlockHistogram;
  trials = 0;
  private readonly runner: Runner;
  private readonly kept: Float64Array[] = [];

  constructor(
    readonly plan: Plan,
    private readonly context: SimulationContext,
  ) {
    const { sampling, reuse, costNs } = plan;
    this.histogram = new BlockHistogram(groupsOf(plan));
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
      this.count(samplesMw);
      onProgress?.({ stage, done: this.trials, total });
    }
  }

  /** Every trial's interference, if samples were kept. */
  samplesDbm(toMw: (sampleMw: number) => number): Float64Array {
    const samplesDbm = new Float64Array(this.trials);
    let trial = 0;
    for (const batch of this.kept)
      for (const sampleMw of batch) samplesDbm[trial++] = linearToDb(toMw(sampleMw));
    return samplesDbm;
  }

  private count(samplesMw: Float64Array): void {
    countTrials(this.histogram, this.plan, this.trials, samplesMw);
    this.trials += samplesMw.length;
    if (this.context.keepSamples) this.kept.push(samplesMw);
  }
}
