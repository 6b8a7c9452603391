import { normalCdf, normalDensity, normalQuantile } from "@shadowfield/numerics";
import { WeightedHistogram, WeightedLaw } from "@shadowfield/numerics/parts";
import type { Outline } from "../build/pooling.js";
import { type CellModel, type Mixture, tabulate, total } from "../model.js";
import { cellEngine } from "../trial/trials.js";

/** A level's density is read off this far to either side of it, in normal deviates. */
const SLOPE_REACH = 0.3;
const LEAST_DEVIATION = 1e-3;

/** Shards must agree on a plan to the last bit, and versions of Node can differ in the last bits of a power. */
export const rounded = (value: number) => Number(value.toPrecision(6));

/** A short run, with all that is needed to judge other mixtures of the same pushes. Its seed is constant. */
export class Pilot {
  readonly powersMw: Float64Array;
  readonly weights: Float64Array;
  /** Trial after trial, each push's likelihood ratio. */
  readonly ratios: Float64Array;
  readonly law: WeightedLaw;

  constructor(
    model: CellModel,
    readonly mixture: Mixture,
    readonly trials: number,
    label: string,
  ) {
    const histogram = new WeightedHistogram();
    const pushes = mixture.pushes.length;
    const ratios = (this.ratios = new Float64Array(trials * pushes));
    const weights = (this.weights = new Float64Array(trials));
    let done = 0;
    const engine = cellEngine(model, mixture, `pilot ${label}`, {
      observe(trial, power, weight) {
        for (let j = 0; j < pushes; j++) ratios[done * pushes + j] = trial.ratios[j];
        histogram.add(model.referenceMw * power, (weights[done++] = weight));
      },
    });
    this.powersMw = engine(0, trials).subarray(0, trials);
    this.law = new WeightedLaw(histogram);
  }

  levelMw = (p: number) => this.law.quantile(p).value;

  /** By how many nepers the level at `p` rises for each unit of probability; 0 at a jump from silence. */
  slopeAt(p: number): number {
    const deviate = normalQuantile(p);
    const [low, high] = [-1, 1].map((side) => this.levelMw(normalCdf(deviate + side * SLOPE_REACH)));
    return low > 0 ? Math.log(high / low) / (2 * SLOPE_REACH * normalDensity(deviate)) : 0;
  }

  /** For each trial: 1 if it is at or below this level, less the probability of that. Times its weight, that is its error. */
  deviations(levelMw: number): { below: number; deviations: Float64Array } {
    const { powersMw, weights, trials } = this;
    let [under, over] = [0, 0];
    for (let i = 0; i < trials; i++)
      if (powersMw[i] <= levelMw) under += weights[i];
      else over += weights[i];
    const [below, above] = [under / (under + over), over / (under + over)];
    return { below, deviations: tabulate(trials, (i) => (powersMw[i] <= levelMw ? above : -below)) };
  }

  /** The probability of staying at or below a level, and the standard error of one trial in that. */
  probabilityAt(levelMw: number): { below: number; error: number } {
    const { below, deviations } = this.deviations(levelMw);
    return {
      below,
      error: Math.sqrt(total(deviations.map((value, i) => (value * this.weights[i]) ** 2)) / this.trials),
    };
  }

  /** The law in rough, out to these probabilities. It leaves out the trials in which all are silent. */
  outline(lowest: number, rare: readonly number[], otherwise: Outline): Outline {
    const { below: silent } = this.deviations(0);
    const levelAt = (deviate: number) => Math.log(this.levelMw(silent + normalCdf(deviate) * (1 - silent)));
    const body = [0, normalQuantile(lowest)].map((deviate) => ({
      level: rounded(levelAt(deviate)),
      deviation: rounded(Math.max(LEAST_DEVIATION, levelAt(deviate + 1) - levelAt(deviate))),
    }));
    const tail = rare.map((p) => ({
      level: rounded(Math.log(this.levelMw(p))),
      probability: rounded(1 - p),
    }));
    return body.every(({ level, deviation }) => Number.isFinite(level + deviation))
      ? { body, tail: tail.filter(({ level }) => Number.isFinite(level)) }
      : otherwise;
  }
}
