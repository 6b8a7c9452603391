// Zanella (2016), section VII and appendix, with equations 26, 29 and 30 corrected.
import { dbToLinear, InputError, NEPERS_PER_DB, numberField } from "@shadowfield/core";
import { isModelOf, objectField, requireNumber } from "@shadowfield/core/parts";
import { digamma, logGamma, trigamma } from "@shadowfield/numerics";
import { panelRule } from "@shadowfield/numerics/parts";
import { type Fading, fadingField, type FadingJson, nakagami, rayleigh, rician } from "./fading.js";

/** The level of an average, relative to the mean power. */
export interface AverageError {
  /** The mean of the average, less the true local mean. */
  readonly biasDb: number;
  /** The spread of the average. */
  readonly sdDb: number;
}

/** A fading law in numbers. */
export interface FadingStatistics {
  /** Of the linear power. */
  readonly powerVariance: number;
  /** The probability that the gain is at most this. */
  cdf(gainDb: number): number;
  /** Its density, per dB. */
  pdf(gainDb: number): number;
  /** Of this many independent readings, averaged in dB. More of them do not lessen the bias. */
  averagedInDb(samples: number): AverageError;
  /** The same, averaged in linear power. For Rayleigh, Rice and Nakagami fading. */
  averagedInPower(samples: number): AverageError;
}

/** Gamma laws with their weights: a sum of Rician powers is a Poisson mixture of them. */
function sumAsGammas(
  fading: Fading,
  samples: number,
): { rate: number; parts: [shape: number, weight: number][] } {
  if (isModelOf(fading, nakagami)) return { rate: samples * fading.m, parts: [[samples * fading.m, 1]] };
  const k = isModelOf(fading, rician) ? fading.kFactor : isModelOf(fading, rayleigh) ? 0 : undefined;
  if (k === undefined)
    throw new InputError(
      `The average power of "${fading.kind}" fading has no closed form. Use Rayleigh, Rice or Nakagami fading.`,
    );
  const [mean, reach] = [samples * k, 10 * Math.sqrt(samples * k) + 20];
  const counts =
    mean === 0
      ? [0]
      : Array.from({ length: Math.ceil(2 * reach) }, (_, j) => Math.max(0, Math.floor(mean - reach)) + j);
  return {
    rate: samples * (k + 1),
    parts: counts.map((j) => [
      samples + j,
      mean === 0 ? 1 : Math.exp(j * Math.log(mean) - mean - logGamma(j + 1)),
    ]),
  };
}

/**
 * The law in dB of a fading model, and the error of averaging it. Zanella (2016), section VII.
 * @example
 * fadingStatistics({ kind: "rayleigh" }).averagedInDb(10); // { biasDb: -2.507, sdDb: 1.761 }
 */
export function fadingStatistics(model: Fading | FadingJson): FadingStatistics {
  const fading = fadingField.read(model, "fading");
  const pdf = (gainDb: number) =>
    NEPERS_PER_DB * Math.exp(NEPERS_PER_DB * gainDb + fading.logDensity(dbToLinear(gainDb))) || 0;
  function integral(f: (gainDb: number) => number, toDb = 60): number {
    const cuts = [-700, -60, -3, 3, 60].filter((cut) => cut < toDb);
    const widths = [2, 0.5, 0.05, 0.5];
    return cuts.reduce((sum, from, k) => {
      const { nodes, weights } = panelRule([from, cuts[k + 1] ?? Math.min(60, toDb)], widths[k]);
      return nodes.reduce((part, gainDb, i) => part + weights[i] * pdf(gainDb) * f(gainDb), sum);
    }, 0);
  }
  const [biasDb, power] = [integral((gainDb) => gainDb), integral(dbToLinear)];
  const sdDb = Math.sqrt(integral((gainDb) => (gainDb - biasDb) ** 2));
  const countOf = (samples: number) => requireNumber("samples", samples, { integer: true, min: 1, max: 1e6 });
  return Object.freeze({
    powerVariance: integral((gainDb) => (dbToLinear(gainDb) - power) ** 2),
    cdf: (gainDb) =>
      Math.min(
        1,
        integral(() => 1, requireNumber("gainDb", gainDb)),
      ),
    pdf: (gainDb) => pdf(requireNumber("gainDb", gainDb)),
    averagedInDb: (samples) => ({ biasDb, sdDb: sdDb / Math.sqrt(countOf(samples)) }),
    averagedInPower(samples) {
      const { rate, parts } = sumAsGammas(fading, countOf(samples));
      const mass = parts.reduce((sum, [, weight]) => sum + weight, 0);
      const meanOf = (f: (shape: number) => number) =>
        parts.reduce((sum, [shape, weight]) => sum + weight * f(shape), 0) / mass;
      const mean = meanOf(digamma);
      return {
        biasDb: (mean - Math.log(rate)) / NEPERS_PER_DB,
        sdDb: Math.sqrt(meanOf((shape) => trigamma(shape) + (digamma(shape) - mean) ** 2)) / NEPERS_PER_DB,
      };
    },
  } satisfies FadingStatistics);
}

/** The extreme-value law that Weibull fading of unit mean has in dB: a density of exp(z − eᶻ) / width, with z = (level − location) / width. */
export function weibullInDb(options: { readonly shape: number }): {
  readonly locationDb: number;
  readonly widthDb: number;
} {
  const { shape } = objectField({ shape: numberField({ above: 0 }) }).read(options, "");
  return { locationDb: -logGamma(1 + 1 / shape) / NEPERS_PER_DB, widthDb: 1 / shape / NEPERS_PER_DB };
}
