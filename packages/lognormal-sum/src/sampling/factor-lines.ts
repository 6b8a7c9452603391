// Conditioning on a factor. A factor t is a weighted sum of the levels, scaled to unit variance. The rest is sampled, and
// t is integrated along the line through that sample. Dense factors serve the body and the head, as a common factor
// and the head estimator's shift do; each term's own level serves the tail, as in the tail estimator. Points from all
// lines are weighted by the density of their mixture, so one set of them gives a monotone cdf over the whole range.
import type { Random } from "@shadowfield/core";
import { logNormalCdf, logSumExp } from "@shadowfield/numerics";
import { dot } from "@shadowfield/numerics/parts";
import { covarianceTimes, logMeanPowers, sharesOf, type Summands } from "../terms.js";
import { headShares, levelSampler } from "./setup.js";

/** A line is read at 32 even steps, from a random start near −8 deviations. */
const [REACH, STEP] = [8, 0.5];
/** The depths, in deviations, that the dense factors aim at, and their shares of the lines. */
const DENSE = [
  [0, 0.2],
  [3, 0.25],
  [6, 0.05],
];
const OF_MEAN_POWER = 0.1;

interface Factor {
  /** t = weights · levels; for a term's own factor, its index. */
  readonly weights: Float64Array | number;
  /** How much each level rises with t. */
  readonly slopes: Float64Array;
  readonly share: number;
}

function factorsOf(summands: Summands): Factor[] {
  const { means, sigmas, covariance } = summands;
  const dense = [
    ...DENSE.map(([radius, share]) => [headShares(summands, radius), share] as const),
    [sharesOf(logMeanPowers(summands)), OF_MEAN_POWER] as const,
  ];
  const factors = dense.flatMap(([weights, share]): Factor[] => {
    const pull = covarianceTimes(summands, weights);
    const sigma = Math.sqrt(dot(weights, pull));
    // Under negative correlation a factor can vanish.
    return sigma > 1e-4 * dot(weights, sigmas)
      ? [
          {
            weights: weights.map((weight) => weight / sigma),
            slopes: pull.map((value) => value / sigma),
            share,
          },
        ]
      : [];
  });
  // A term gets lines as it is likely to carry the sum into the tail, and a few in any case.
  const varying = [...sigmas.keys()].filter((k) => sigmas[k] > 0);
  const chances = [2.5, 4, 6].map((score) => {
    const level = logSumExp([
      logSumExp(means),
      varying.reduce((top, k) => Math.max(top, means[k] + score * sigmas[k]), -Infinity),
    ]);
    return sharesOf(
      Float64Array.from(varying, (k) => logNormalCdf(Math.max(-1e3, (means[k] - level) / sigmas[k])) / 2),
    );
  });
  varying.forEach((k, i) =>
    factors.push({
      weights: k,
      slopes: means.map((_, j) => covariance(j, k) / sigmas[k]),
      share: 0.11 * (chances[0][i] + chances[1][i] + chances[2][i]) + 0.07 / varying.length,
    }),
  );
  const total = factors.reduce((sum, { share }) => sum + share, 0);
  return factors.map((factor) => ({ ...factor, share: factor.share / total }));
}

/** Returns a function that draws `count` lines and visits their points. The weights of a line's points sum to 1 on average. */
export function factorLines(summands: Summands, method: string) {
  const { size, means, sigmas } = summands;
  const draw = levelSampler(summands, method);
  const factors = factorsOf(summands);
  const valueOf = ({ weights }: Factor, levels: Float64Array) =>
    typeof weights === "number" ? levels[weights] / sigmas[weights] : dot(weights, levels);
  // Along a line the powers and the mixture's parts change by factors, so a point costs no exponential.
  const powers = new Float64Array(size);
  const [parts, ratios] = [new Float64Array(factors.length), new Float64Array(factors.length)];

  function along(
    factor: Factor,
    count: number,
    random: Random,
    visit: (z: number, weight: number) => void,
  ): void {
    const growths = factor.slopes.map((slope) => Math.exp(slope * STEP));
    const strides = Float64Array.from(factors, (other) => STEP * valueOf(other, factor.slopes));
    const bends = strides.map((stride) => Math.exp(stride * stride));
    for (let line = 0; line < count; line++) {
      const levels = draw(random);
      const move = STEP * random.uniform() - REACH - valueOf(factor, levels);
      for (let i = 0; i < size; i++) powers[i] = Math.exp(means[i] + (levels[i] += move * factor.slopes[i]));
      for (let m = 0; m < factors.length; m++) {
        const t = valueOf(factors[m], levels);
        parts[m] = factors[m].share * Math.exp((t * t) / 2);
        ratios[m] = Math.exp(strides[m] * (t + strides[m] / 2));
      }
      for (let point = 0; point < (2 * REACH) / STEP; point++) {
        let sum = 0;
        let mixture = 0;
        for (let i = 0; i < size; i++) {
          sum += powers[i];
          powers[i] *= growths[i];
        }
        for (let m = 0; m < parts.length; m++) {
          mixture += parts[m];
          parts[m] *= ratios[m];
          ratios[m] *= bends[m];
        }
        visit(Math.log(sum), STEP / Math.sqrt(2 * Math.PI) / mixture);
      }
    }
  }
  return (count: number, random: Random, visit: (z: number, weight: number) => void): void => {
    let due = random.uniform();
    for (const factor of factors) {
      const own = Math.floor(due + count * factor.share) - Math.floor(due);
      due += count * factor.share;
      if (own > 0) along(factor, own, random, visit);
    }
  };
}
