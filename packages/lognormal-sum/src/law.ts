import { InputError, NEPERS_PER_DB } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { findRoot, normalCdf, normalDensity, normalQuantile } from "@shadowfield/numerics";
import type { SumDistribution } from "./api.js";

/** The law of z = ln S, relative to the terms' offset. */
export interface Law {
  cdf(z: number): number;
  ccdf(z: number): number;
  pdf(z: number): number;
  /** The z whose cdf is Φ(score), or a value that is not finite if there is none. Scores keep both tails exact. */
  atScore(score: number): number;
}

/** Roughly where a law lies, to start a search. */
export interface Whereabouts {
  readonly center: number;
  readonly scale: number;
}

/** Φ⁻¹ of the cdf, from whichever end is the more accurate. */
export function scoreOf({ cdf, ccdf }: Pick<Law, "cdf" | "ccdf">, z: number): number {
  const below = cdf(z);
  return below < 0.5 ? normalQuantile(below) : -normalQuantile(ccdf(z));
}

/** Completes a law by searching for its quantiles. */
export function withSearch(
  law: Omit<Law, "atScore">,
  { center, scale }: Whereabouts,
  tolerance?: number,
): Law {
  return {
    ...law,
    atScore: (score) => findRoot((z) => scoreOf(law, z) - score, center + score * scale, scale, tolerance),
  };
}

/** The law with this curve on lognormal paper. */
export function onPaper(
  curve: (z: number) => readonly [score: number, slope: number],
  inverse: Whereabouts | Law["atScore"],
): Law {
  return {
    cdf: (z) => normalCdf(curve(z)[0]),
    ccdf: (z) => normalCdf(-curve(z)[0]),
    pdf(z) {
      const [score, slope] = curve(z);
      return normalDensity(score) && normalDensity(score) * slope;
    },
    atScore:
      typeof inverse === "function"
        ? inverse
        : (score) => findRoot((z) => curve(z)[0] - score, inverse.center, inverse.scale),
  };
}

/** A normal law. With no spread it is a step, whose density is given as 0. */
export const normalLaw = (mean: number, sigma: number): Law =>
  onPaper(
    (z) => (sigma > 0 ? [(z - mean) / sigma, 1 / sigma] : [z >= mean - 1e-12 ? Infinity : -Infinity, 0]),
    (score) => mean + sigma * score,
  );

/** The law of z + `shift`. */
export const shifted = (law: Law, shift: number): Law => ({
  cdf: (z) => law.cdf(z - shift),
  ccdf: (z) => law.ccdf(z - shift),
  pdf: (z) => law.pdf(z - shift),
  atScore: (score) => law.atScore(score) + shift,
});

export const scoreAt = (p: number) =>
  normalQuantile(requireNumber("p", p, { above: 0, below: 1, remedy: "Give a probability, such as 0.99." }));

/** Between dB and the nepers of a {@link Law}. */
export function unitsOf({ offsetDb }: { readonly offsetDb: number }) {
  return {
    toDb: (z: number) => z / NEPERS_PER_DB + offsetDb,
    fromDb: (levelDb: number) => (requireNumber("levelDb", levelDb) - offsetDb) * NEPERS_PER_DB,
  };
}

/** The public face of a law. */
export function distributionOf(
  method: string,
  origin: { readonly offsetDb: number },
  law: Law,
  parameters: SumDistribution["parameters"] = {},
  warnings: readonly string[] = [],
): SumDistribution {
  const { toDb, fromDb } = unitsOf(origin);
  const orAtEnds = (f: (z: number) => number, lowest: number, highest: number) => (levelDb: number) =>
    levelDb === -Infinity ? lowest : levelDb === Infinity ? highest : f(fromDb(levelDb));
  function levelAt(sign: number, p: number): number {
    const z = law.atScore(sign * scoreAt(p));
    if (Number.isFinite(z)) return toDb(z);
    throw new InputError(
      `The method "${method}" does not reach a ${sign > 0 ? "cdf" : "ccdf"} of ${p}. Ask for a less extreme one, or use another method.`,
    );
  }
  return Object.freeze({
    method,
    parameters,
    cdf: orAtEnds(law.cdf, 0, 1),
    ccdf: orAtEnds(law.ccdf, 1, 0),
    pdf: orAtEnds((z) => NEPERS_PER_DB * law.pdf(z), 0, 0),
    quantile: (p: number) => levelAt(1, p),
    upperQuantile: (p: number) => levelAt(-1, p),
    warnings,
  });
}

/** A single lognormal, with its parameters in dB. */
export function lognormalFit(
  method: string,
  origin: { readonly offsetDb: number },
  mean: number,
  sigma: number,
): SumDistribution {
  return distributionOf(method, origin, normalLaw(mean, sigma), {
    meanDb: unitsOf(origin).toDb(mean),
    sigmaDb: sigma / NEPERS_PER_DB,
  });
}
