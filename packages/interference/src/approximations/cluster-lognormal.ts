import { InputError, NEPERS_PER_DB } from "@shadowfield/core";
import { normalCdf, normalQuantile } from "@shadowfield/numerics";
import type { Region } from "../layouts/api.js";
import { regionOf } from "../layouts/regions.js";
import { pairIntegral, type PairIntegrand } from "../moments/pair-integral.js";
import { termNodes } from "../moments/term-nodes.js";
import { refusal, regionObstacle } from "../plan/applicability.js";
import type { Law } from "../run/distribution.js";
import type { LognormalReport } from "../run/result.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import { logGainMoments } from "../scenario/random-gain.js";
import type { Scenario } from "../scenario/scenario.js";

/**
 * Szyszkowicz and Yanikomeroglu (2008), equation 5: the terms are treated as equally correlated lognormals, and two
 * moments of their sum are matched. The paper has a power law, a constant sigma and a constant power; its −β G1,
 * β² (G2 − G1²) and s² Gcor are here the mean and variance of the log level and the mean log covariance, for any models.
 */
export function clusterLognormal(scenario: Scenario, budget: LinkBudget): LognormalReport {
  const refuse = (obstacle: string) => new InputError(refusal("lognormal", obstacle, scenario));
  const obstacle = regionObstacle(scenario);
  if (obstacle) throw refuse(obstacle);
  const region = regionOf(scenario.layout) as Region;
  const terms = scenario.interferers * budget.activity;
  if (terms < 1) throw refuse("it needs at least one active interferer on average");
  function overPairs(kernel: PairIntegrand["kernel"]): number {
    const integral = pairIntegral(region, scenario, budget, { kernel });
    if (!integral)
      throw refuse("the outline is too ragged to integrate over, or the correlation is anisotropic");
    return integral.value;
  }

  const nodes = termNodes(region, scenario, budget, { order: 16 });
  const gain = logGainMoments(budget);
  const meanDbm = nodes.reduce((sum, { weight, levelDbm }) => sum + weight * levelDbm, 0);
  const varianceDb2 = nodes.reduce(
    (sum, { weight, levelDbm, sigmaDb }) => sum + weight * ((levelDbm - meanDbm) ** 2 + sigmaDb ** 2),
    0,
  );
  const variance = NEPERS_PER_DB ** 2 * varianceDb2 + gain.variance;
  const covariance =
    NEPERS_PER_DB ** 2 * overPairs((correlation, firstDb, secondDb) => correlation * firstDb * secondDb);
  const k = Math.log1p((terms - 1) * Math.exp(covariance - variance));
  const { minRadiusM, maxRadiusM, spanDeg = 360 } = scenario.layout.extent;
  return {
    medianDbm: meanDbm + (gain.mean + 1.5 * Math.log(terms) - k / 2) / NEPERS_PER_DB,
    sigmaDb: Math.sqrt(Math.max(0, variance - Math.log(terms) + k)) / NEPERS_PER_DB,
    meanCorrelation: overPairs((correlation) => correlation),
    distanceRatio: maxRadiusM / minRadiusM,
    spanDeg,
  };
}

/** A formula has no sampling error, so its intervals are points. */
export function lognormalLaw({ medianDbm, sigmaDb }: LognormalReport): Law {
  return {
    trials: 0,
    quantile(p) {
      const dbm = medianDbm + sigmaDb * normalQuantile(p);
      return { dbm, lowDbm: dbm, highDbm: dbm };
    },
    exceedance(thresholdDbm) {
      const probability = normalCdf((medianDbm - thresholdDbm) / Math.max(sigmaDb, Number.MIN_VALUE));
      return { probability, low: probability, high: probability };
    },
  };
}

/** The authors' conditions say "not much above"; a quarter above is taken as the limit. */
export function lognormalWarnings(
  { distanceRatio, spanDeg, meanCorrelation }: LognormalReport,
  scenario: Scenario,
  budget: LinkBudget,
): string[] {
  const hasRandomGain = budget.activity < 1 || budget.spreadDb > 0 || budget.gains.length > 0;
  const breaches = [
    distanceRatio > 5 &&
      `the farthest interferer is ${distanceRatio.toPrecision(3)} times as far as the nearest (at most about 4)`,
    spanDeg > 75 && `the layout spans ${spanDeg.toFixed(0)}° (at most about 60°)`,
    meanCorrelation < 0.25 && `the mean correlation is ${meanCorrelation.toFixed(3)} (at least 0.25)`,
    scenario.interferers < 100 && `there are only ${scenario.interferers} interferers (at least 100)`,
    (hasRandomGain || !budget.isRadial) && "the power or the antenna gain varies",
  ].filter((breach) => breach !== false);
  if (breaches.length === 0) return [];
  return [
    `The large-cluster lognormal is outside its conditions and may be off by several dB: ${breaches.join("; ")}. Use the method "auto".`,
  ];
}
