// Curves fitted to the true distribution on lognormal paper, at 201 even heights from 1e-6 to 1 − 1e-6.
import { NEPERS_PER_DB } from "@shadowfield/core";
import { requireKeys } from "@shadowfield/core/parts";
import { leastSquares } from "@shadowfield/linalg";
import { minimize, normalQuantile } from "@shadowfield/numerics";
import { findCrossing } from "@shadowfield/numerics/parts";
import type { SumDistribution, Terms, TruthOption } from "../api.js";
import { distributionOf, lognormalFit, onPaper, unitsOf } from "../law.js";
import { lognormalSum } from "../lognormal-sum.js";
import { levelOnPaper } from "../paper.js";
import { notApplicable, readTerms } from "../terms.js";

/** The levels are in nepers from the true median, which keeps the fits well conditioned. */
function paperPoints(method: string, terms: Terms, { truth = lognormalSum(terms) }: TruthOption) {
  readTerms(terms);
  const heights = Array.from({ length: 201 }, (_, k) => (1 - k / 100) * normalQuantile(1e-6));
  const origin = { offsetDb: truth.quantile(0.5) };
  const levels = heights.map((height) => unitsOf(origin).fromDb(levelOnPaper(truth, height)));
  if (!(levels[200] - levels[0] > 1e-9)) throw notApplicable(method, "the sum is a constant");
  return { origin, heights, levels };
}

/** The lognormal whose largest vertical distance from the truth on the paper is least (Beaulieu and Xie 2004). */
export function beaulieuXie(terms: Terms, options: TruthOption = {}): SumDistribution {
  requireKeys("", options, ["truth"]);
  const { origin, heights, levels } = paperPoints("beaulieu-xie", terms, options);
  function extremes(slope: number): number[] {
    const gaps = heights.map((height, k) => height - slope * levels[k]);
    return [Math.min, Math.max].map((pick) => gaps.indexOf(pick(...gaps)));
  }
  // The spread of the gaps is convex in the slope, and this is its derivative.
  const slope = findCrossing(
    (slope) =>
      extremes(slope)
        .map((k) => levels[k])
        .reduce((least, most) => least - most),
    0,
    (1e3 * heights[200]) / (levels[200] - levels[0]),
  );
  const intercept = extremes(slope).reduce((sum, k) => sum + (heights[k] - slope * levels[k]) / 2, 0);
  return lognormalFit("beaulieu-xie", origin, -intercept / slope, 1 / slope);
}

/**
 * Height = `median` + `slope` × (1 − exp(−`decay` × x)) / `decay`, with x in dB from `centerDb`. That is the curve of
 * Beaulieu and Rajwani (2004), here fitted by least squares. Its cdf stops short of 1.
 */
export function beaulieuRajwani(terms: Terms, options: TruthOption = {}): SumDistribution {
  requireKeys("", options, ["truth"]);
  const { origin, heights, levels } = paperPoints("beaulieu-rajwani", terms, options);
  const bent = (z: number, decay: number) => (decay === 0 ? z : -Math.expm1(-decay * z) / decay);
  const fitAt = (decay: number) =>
    leastSquares(
      levels.map((z) => [1, bent(z, decay)]),
      heights,
    );
  const span = levels[200] - levels[0];
  const [decay] = minimize(
    ([decay]) => (Math.abs(decay * levels[0]) < 20 && decay * span > -20 ? fitAt(decay).residual : Infinity),
    [0],
    { step: 1 / span, tolerance: 1e-10 },
  ).point;
  const [middle, slope] = fitAt(decay).solution;
  const law = onPaper(
    (z) => [middle + slope * bent(z, decay), slope * Math.exp(-decay * z)],
    (score) =>
      decay === 0 ? (score - middle) / slope : -Math.log1p((-decay * (score - middle)) / slope) / decay,
  );
  return distributionOf("beaulieu-rajwani", origin, law, {
    centerDb: origin.offsetDb,
    median: middle,
    slope: slope * NEPERS_PER_DB,
    decay: decay * NEPERS_PER_DB,
  });
}

/**
 * Height = `median` + `slope` × x + `curvature` × x², with x in dB from `centerDb`. That is the curve of Zhao and Ding
 * (2007), here fitted by least squares. Where the parabola would turn back, the cdf stays level.
 */
export function zhaoDing(terms: Terms, options: TruthOption = {}): SumDistribution {
  requireKeys("", options, ["truth"]);
  const { origin, heights, levels } = paperPoints("zhao-ding", terms, options);
  const span = levels[200] - levels[0];
  const [middle, slope, curvature] = leastSquares(
    levels.map((z) => [1, z / span, (z / span) ** 2]),
    heights,
  ).solution.map((value, k) => value / span ** k);
  const law = onPaper(
    (z) =>
      slope + 2 * curvature * z > 0
        ? [middle + z * (slope + curvature * z), slope + 2 * curvature * z]
        : [middle - slope ** 2 / (4 * curvature), 0],
    (score) => (2 * (score - middle)) / (slope + Math.sqrt(slope ** 2 + 4 * curvature * (score - middle))),
  );
  return distributionOf("zhao-ding", origin, law, {
    centerDb: origin.offsetDb,
    median: middle,
    slope: slope * NEPERS_PER_DB,
    curvature: curvature * NEPERS_PER_DB ** 2,
  });
}
