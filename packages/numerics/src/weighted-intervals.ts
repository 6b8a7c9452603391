// Order statistics give no interval for weighted samples. These come from the variance of the weighted share of
// samples beyond a value, on the scale of its log odds, and a quantile's is that of its probability (Woodruff 1952).
import type { IntervalEstimate } from "./intervals.js";
import { lastAtMost } from "./roots.js";
import type { WeightedBin, WeightedHistogram } from "./weighted-histogram.js";

const Z = 1.959964;
/**
 * A tail whose weight is spread over fewer equally heavy samples than this is not resolved: the weights are then so
 * uneven that the heaviest have likely not been seen, and their variance says too little.
 */
const MIN_EFFECTIVE_SAMPLES = 30;

const oddsTimes = (share: number, factor: number) => (share * factor) / (1 - share + share * factor);

/** The bins from one end inward. Summing from the end keeps a rare tail's digits. `sign` × value rises inward. */
class Tail {
  readonly total: number;
  private readonly starts: Float64Array;
  /** Of the bins before each one. */
  private readonly weights: Float64Array;
  private readonly squares: Float64Array;

  constructor(
    private readonly bins: readonly WeightedBin[],
    private readonly sign: 1 | -1,
  ) {
    this.starts = new Float64Array(bins.length);
    this.weights = new Float64Array(bins.length + 1);
    this.squares = new Float64Array(bins.length + 1);
    for (let i = 0; i < bins.length; i++) {
      this.starts[i] = sign > 0 ? bins[i].least : -bins[i].greatest;
      this.weights[i + 1] = this.weights[i] + bins[i].weight;
      this.squares[i + 1] = this.squares[i] + bins[i].squareWeight;
    }
    this.total = this.weights[bins.length];
  }

  /** The value beyond which this share of the weight lies. */
  valueAt(share: number): number {
    const i = this.binAt(share);
    const { weight, least, greatest } = this.bins[i];
    const inside = Math.min(1, (share * this.total - this.weights[i]) / weight || 0);
    return Math.abs(this.starts[i] + inside * (greatest - least));
  }

  /** The share of the weight at or below `value` for the lower tail, and above it for the upper. */
  shareBeyond(value: number): number {
    const at = this.sign * value;
    if (at < this.starts[0]) return 0;
    const i = lastAtMost(this.starts, at);
    const { weight, least, greatest } = this.bins[i];
    const isPast = this.sign > 0 || at > this.starts[i];
    const inside =
      greatest > least ? Math.min(1, (at - this.starts[i]) / (greatest - least)) : Number(isPast);
    return (this.weights[i] + inside * weight) / this.total;
  }

  /** The standard error of the log odds of this share, and whether it can be trusted. */
  errorAt(share: number): { error: number; isResolved: boolean } {
    const i = this.binAt(share);
    const weight = share * this.total;
    const inside = Math.min(1, (weight - this.weights[i]) / this.bins[i].weight || 0);
    const square = this.squares[i] + inside * this.bins[i].squareWeight;
    const rest = Math.max(0, this.squares[this.bins.length] - square);
    return {
      error: Math.sqrt(square / weight ** 2 + rest / (this.total - weight) ** 2),
      isResolved: weight ** 2 >= MIN_EFFECTIVE_SAMPLES * square && square > 0,
    };
  }

  /** For a share that is not resolved, a greater one that it stays below. */
  shareBound(share: number): number {
    return this.firstResolved(share, () => true)?.most ?? 1;
  }

  /** For a share that is not resolved, a value that has at least as much beyond it. */
  valueBound(share: number): number {
    const { bin } = this.firstResolved(share, (least) => least >= share) ?? {};
    return this.sign > 0 ? (bin?.greatest ?? Infinity) : (bin?.least ?? 0);
  }

  /** The first bin from `share` inward at whose inner edge the share has an interval that suits. */
  private firstResolved(share: number, suits: (least: number) => boolean) {
    for (let i = this.binAt(share); i + 1 < this.bins.length; i++) {
      const inner = this.weights[i + 1] / this.total;
      const { error, isResolved } = this.errorAt(inner);
      const [least, most] = [-Z, Z].map((z) => oddsTimes(inner, Math.exp(z * error)));
      if (isResolved && suits(least)) return { bin: this.bins[i], most };
    }
    return undefined;
  }

  private binAt(share: number): number {
    return Math.min(this.bins.length - 1, lastAtMost(this.weights, share * this.total));
  }
}

/** Quantiles and probabilities of the law that weighted samples stand for, with 95 % intervals. */
export class WeightedLaw {
  private readonly lower: Tail;
  private readonly upper: Tail;

  constructor(histogram: WeightedHistogram) {
    const bins = histogram.bins();
    this.lower = new Tail(bins, 1);
    this.upper = new Tail(bins.toReversed(), -1);
  }

  /** Where the samples do not resolve it, the outer end is 0 or `Infinity`, and the inner end is a bound. */
  quantile(p: number): IntervalEstimate {
    const [tail, share] = p > 0.5 ? [this.upper, 1 - p] : [this.lower, p];
    const value = tail.valueAt(share);
    const { error, isResolved } = tail.errorAt(share);
    const [outer, inner] = isResolved
      ? [-Z, Z].map((z) => tail.valueAt(oddsTimes(share, Math.exp(z * error))))
      : [p > 0.5 ? Infinity : 0, tail.valueBound(share)];
    const [low, high] = p > 0.5 ? [inner, outer] : [outer, inner];
    return { value, low, high, effectiveSize: isResolved ? 1 / (error ** 2 * share * (1 - share)) : 0 };
  }

  /** The probability of a sample above `threshold`. Where the samples do not resolve it, one end is 0 or 1. */
  exceedance(threshold: number): IntervalEstimate {
    const above = this.upper.shareBeyond(threshold);
    const [tail, share] =
      above <= 0.5 ? [this.upper, above] : [this.lower, this.lower.shareBeyond(threshold)];
    const { error, isResolved } = tail.errorAt(share);
    const [least, most] = isResolved
      ? [-Z, Z].map((z) => oddsTimes(share, Math.exp(z * error)))
      : [0, tail.shareBound(share)];
    const effectiveSize = isResolved ? 1 / (error ** 2 * share * (1 - share)) : 0;
    return above <= 0.5
      ? { value: share, low: least, high: most, effectiveSize }
      : { value: 1 - share, low: 1 - most, high: 1 - least, effectiveSize };
  }
}
