import type { CollectivePush, FocusedPush, Push } from "../model.js";

/** Interferers or clusters that a trial handles at a time. */
export const TERM_CHUNK = 256;
/** A term of a likelihood ratio below this is left out. The plain trials' share of the mixture dwarfs their sum. */
const LEAST_LOG_RATIO = Math.log(1e-7);

/** Some drawn interferers, or clusters, of one trial, with what the likelihood ratios need to know of each. */
export class Terms {
  count = 0;
  readonly sites = new Int32Array(TERM_CHUNK);
  /** The random part of each level, in three: what it shares with others, its own normal's, and its gains' normals'. */
  readonly shared = new Float64Array(TERM_CHUNK);
  readonly own = new Float64Array(TERM_CHUNK);
  readonly gains = new Float64Array(TERM_CHUNK);
  private readonly collective: (CollectivePush & { readonly index: number })[] = [];
  private readonly focused: (FocusedPush & { readonly index: number })[] = [];
  /** By site: the deviation below which no focused push has a term worth adding. */
  private readonly leastDeviations: Float64Array;

  constructor(pushes: readonly Push[], kind: "device" | "cluster", isOutermost: boolean, siteCount: number) {
    const least = (this.leastDeviations = new Float64Array(siteCount).fill(Infinity));
    pushes.forEach((push, index) => {
      if (push.kind === "collective" && isOutermost) this.collective.push({ ...push, index });
      if (push.kind !== kind) return;
      this.focused.push({ ...push, index });
      for (let k = 0; k < siteCount; k++)
        least[k] = Math.min(least[k], (LEAST_LOG_RATIO - push.offsets[k]) / (push.slopes[k] + 1e-300));
    });
  }

  /** Adds their parts to the pushes' likelihood ratios, or for a collective push to the logarithm of that. */
  addRatios(ratios: Float64Array): void {
    const { count, sites, shared, own, gains, focused, leastDeviations } = this;
    for (const { index, offsets, slopes, gainScale } of this.collective) {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += offsets[sites[i]] + slopes[sites[i]] * (own[i] + gainScale * gains[i]);
      ratios[index] += sum;
    }
    if (focused.length === 0) return;
    for (let i = 0; i < count; i++) {
      const site = sites[i];
      const deviation = shared[i] + own[i] + gains[i];
      if (deviation < leastDeviations[site]) continue;
      for (let j = 0; j < focused.length; j++) {
        const logRatio = focused[j].offsets[site] + focused[j].slopes[site] * deviation;
        if (logRatio > LEAST_LOG_RATIO) ratios[focused[j].index] += Math.exp(logRatio);
      }
    }
  }
}
