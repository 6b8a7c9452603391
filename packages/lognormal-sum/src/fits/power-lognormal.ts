// Szyszkowicz (2007), equations 3.35 and 3.48 to 3.51.
import { NEPERS_PER_DB, numberField } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { logNormalCdf, logSumExp, normalQuantile } from "@shadowfield/numerics";
import type { SumDistribution, Terms } from "../api.js";
import { distributionOf, unitsOf } from "../law.js";
import { logMeanPowers, readIndependent } from "../terms.js";
import { headPrecision } from "./asymptotes.js";

const METHOD = "power-lognormal";

/** ln Λ(s, t), where Λ is the mean of exp(sX) and X has the cdf Φᵗ. */
export function logLambda(s: number, t: number): number {
  const step = 0.01;
  const heights = new Float64Array(Math.ceil((50 + s) / step)).map((_, k) => {
    const x = k * step - 25;
    return s * x - (x * x) / 2 + (t - 1) * logNormalCdf(x);
  });
  return logSumExp(heights) + Math.log((t * step) / Math.sqrt(2 * Math.PI));
}

function withMean(
  origin: { readonly offsetDb: number },
  logMean: number,
  s: number,
  t: number,
): SumDistribution {
  const m = logMean - logLambda(s, t);
  const logCdf = (z: number) => t * logNormalCdf((z - m) / s);
  const law = {
    cdf: (z: number) => Math.exp(logCdf(z)),
    ccdf: (z: number) => -Math.expm1(logCdf(z)),
    pdf: (z: number) =>
      (t * Math.exp((logCdf(z) * (t - 1)) / t - ((z - m) / s) ** 2 / 2)) / (s * Math.sqrt(2 * Math.PI)),
    atScore(score: number) {
      const logRoot = logNormalCdf(score) / t;
      return (
        m + s * (logRoot < -1 ? normalQuantile(Math.exp(logRoot)) : -normalQuantile(-Math.expm1(logRoot)))
      );
    },
  };
  return distributionOf(METHOD, origin, law, {
    locationDb: unitsOf(origin).toDb(m),
    scaleDb: s / NEPERS_PER_DB,
    power: t,
  });
}

/** The cdf Φ((level − location) / scale) to a power, with the slopes of both ends and the mean of independent terms. It is poor for very many. */
export function powerLognormal(terms: Terms): SumDistribution {
  const summands = readIndependent(terms, METHOD);
  const s = summands.sigmas.reduce((widest, sigma) => Math.max(widest, sigma));
  return withMean(summands, logSumExp(logMeanPowers(summands)), s, s * s * headPrecision(summands, METHOD));
}

/** The power lognormal with this shape, whose mean power is `meanPowerDb`. A `power` of 1 is a lognormal. */
export function powerLognormalWith(options: {
  readonly meanPowerDb: number;
  readonly scaleDb: number;
  readonly power: number;
}): SumDistribution {
  const { meanPowerDb, scaleDb, power } = objectField({
    meanPowerDb: numberField(),
    scaleDb: numberField({ above: 0, max: 200 }),
    power: numberField({ min: 1 }),
  }).read(options, "");
  return withMean({ offsetDb: meanPowerDb }, 0, scaleDb * NEPERS_PER_DB, power);
}
