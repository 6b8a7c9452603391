import { numberField } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { normalCdf, normalDensity } from "@shadowfield/numerics";
import { panelRule, smoothPanels } from "@shadowfield/numerics/parts";
import type { SumDistribution } from "./api.js";
import { scoreOf } from "./law.js";

/** The height of a distribution on lognormal probability paper, Φ⁻¹ of its cdf (Szyszkowicz 2007, equation 2.12). */
export const heightOnPaper = (distribution: SumDistribution, levelDb: number): number =>
  scoreOf(distribution, levelDb);

/** The level at which a distribution has this height on the paper. */
export const levelOnPaper = ({ quantile, upperQuantile }: SumDistribution, height: number): number =>
  height < 0 ? quantile(normalCdf(height)) : upperQuantile(normalCdf(-height));

/** Every exact law reaches this far in both tails. */
export const REACH = 11;

/** Levels and their probabilities, for the mean of any smooth function of the level. */
export function levelRule(distribution: SumDistribution): { levelsDb: Float64Array; weights: Float64Array } {
  const { nodes, weights } = panelRule([-REACH, REACH], 0.25);
  return {
    levelsDb: nodes.map((height) => levelOnPaper(distribution, height)),
    weights: weights.map((weight, i) => weight * normalDensity(nodes[i])),
  };
}

/** A wanted signal, lognormal and independent of the interference. */
export interface OutageOptions {
  readonly signalMeanDb: number;
  readonly signalSigmaDb: number;
  /** The least ratio of signal to interference that works. */
  readonly thresholdDb: number;
}

/**
 * The probability that the ratio of signal to interference is below the threshold.
 * @example
 * outageProbability(lognormalSum({ meanDb: 0, sigmaDb: 8, count: 6 }), { signalMeanDb: 30, signalSigmaDb: 8, thresholdDb: 12 });
 */
export function outageProbability({ ccdf }: Pick<SumDistribution, "ccdf">, options: OutageOptions): number {
  const { signalMeanDb, signalSigmaDb, thresholdDb } = objectField({
    signalMeanDb: numberField(),
    signalSigmaDb: numberField({ min: 0 }),
    thresholdDb: numberField(),
  }).read(options, "");
  const given = (score: number) =>
    normalDensity(score) * ccdf(signalMeanDb + signalSigmaDb * score - thresholdDb);
  const over = (cuts: readonly number[]) => {
    const { nodes, weights } = panelRule(cuts);
    return nodes.reduce((sum, score, i) => sum + weights[i] * given(score), 0);
  };
  const even = Array.from({ length: 12 }, (_, k) => 2 * k - 14);
  return Math.min(1, over(smoothPanels(given, even, 1e-7 * over(even))));
}
