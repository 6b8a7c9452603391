import { studentQuantile } from "./beta.js";
import { BlockHistogram } from "./block-histogram.js";
import { ExactSum } from "./exact-sum.js";
import { shareInterval } from "./intervals.js";
import { ByteReader } from "./packing.js";
import { WEIGHTED_MARK, WeightedHistogram } from "./weighted-histogram.js";

/** A value with its 95 % interval. */
export interface Bounded {
  /** The estimate. */
  readonly value: number;
  /** The lower end of its 95 % interval. */
  readonly low: number;
  /** The upper end. */
  readonly high: number;
}

/** The ratio of two totals over independent trials, such as hits to tries. With one try a trial, it is a mean. */
export class RatioOfSums {
  /** Of 1, a, b, a², ab and b². */
  readonly sums = Array.from({ length: 6 }, () => new ExactSum());

  add(a: number, b = 1): void {
    const { sums } = this;
    sums[0].add(1);
    sums[1].add(a);
    sums[2].add(b);
    sums[3].add(a * a);
    sums[4].add(a * b);
    sums[5].add(b * b);
  }

  /** With Student's interval, by the delta method. Undefined if the denominator is 0. */
  mean(): Bounded | undefined {
    const { trials, value, variance } = this.moments();
    if (Number.isNaN(value)) return undefined;
    if (trials < 2) return { value, low: -Infinity, high: Infinity };
    const half = studentQuantile(0.975, trials - 1) * Math.sqrt((variance * trials) / (trials - 1));
    return { value, low: value - half, high: value + half };
  }

  /**
   * For a ratio from 0 to 1: the binomial interval of as many independent tries as would give its variance. That is
   * Clopper and Pearson's when each trial is one try, and it still has a width when no try has hit.
   */
  share(): Bounded | undefined {
    const { trials, tries, value, variance } = this.moments();
    if (Number.isNaN(value)) return undefined;
    const isPlain = tries === trials || variance === 0;
    return shareInterval(
      value,
      isPlain ? Math.min(trials, tries) : Math.min(tries, (value * (1 - value)) / variance),
    );
  }

  private moments() {
    const [trials, a, b, aa, ab, bb] = this.sums.map((sum) => sum.value);
    const value = b === 0 ? NaN : a / b;
    return {
      trials,
      tries: b,
      value,
      variance: Math.max(0, aa - 2 * value * ab + value * value * bb) / (b * b),
    };
  }
}

/** A {@link TrialSummary} as plain data. */
export interface PackedSummary {
  readonly histograms: Readonly<Record<string, Uint8Array>>;
  readonly ratios: Readonly<Record<string, readonly (readonly number[])[]>>;
}

/** All that is kept of some trials. It is the same to the last bit however they were cut up and put together. */
export class TrialSummary {
  private readonly histograms = new Map<string, BlockHistogram>();
  private readonly weightedHistograms = new Map<string, WeightedHistogram>();
  private readonly ratios = new Map<string, RatioOfSums>();

  /** The histogram of this name, which is empty at first. */
  histogram(name: string, groups = 1): BlockHistogram {
    if (!this.histograms.has(name)) this.histograms.set(name, new BlockHistogram(groups));
    return this.histograms.get(name) as BlockHistogram;
  }

  /** The same for weighted trials. It needs a name that no plain histogram has. */
  weightedHistogram(name: string): WeightedHistogram {
    if (!this.weightedHistograms.has(name)) this.weightedHistograms.set(name, new WeightedHistogram());
    return this.weightedHistograms.get(name) as WeightedHistogram;
  }

  /** The ratio of this name, which is empty at first. */
  ratio(name: string): RatioOfSums {
    if (!this.ratios.has(name)) this.ratios.set(name, new RatioOfSums());
    return this.ratios.get(name) as RatioOfSums;
  }

  pack(): PackedSummary {
    return {
      histograms: Object.fromEntries(
        [...this.histograms, ...this.weightedHistograms].map(([name, counts]) => [name, counts.pack()]),
      ),
      ratios: Object.fromEntries(
        [...this.ratios].map(([name, { sums }]) => [name, sums.map((sum) => sum.pack())]),
      ),
    };
  }

  addPacked({ histograms, ratios }: PackedSummary): void {
    for (const [name, bytes] of Object.entries(histograms)) {
      const groups = new ByteReader(bytes).count();
      (groups === WEIGHTED_MARK ? this.weightedHistogram(name) : this.histogram(name, groups)).addPacked(
        bytes,
      );
    }
    for (const [name, sums] of Object.entries(ratios))
      this.ratio(name).sums.forEach((sum, k) => sums[k].forEach((term) => sum.add(term)));
  }
}
