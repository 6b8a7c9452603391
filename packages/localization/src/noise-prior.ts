// What is believed of a spread of noise before the readings are seen: mostly a typical value, but possibly anything
// down to nearly none. That second part lets exact readings give exact positions.
import { logGamma } from "@shadowfield/numerics";

/** An inverse gamma law of the variance: as if `count` readings had given the sum of squares `squares`. */
export interface NoiseBelief {
  readonly weight: number;
  readonly count: number;
  readonly squares: number;
}

const VAGUE_COUNT = 0.12;
/** No spread is below this share of the typical one. */
export const LEAST_SHARE = 1e-5;

/** The typical belief first. */
export function noiseBeliefs(typical: number, isKnown: boolean): readonly [NoiseBelief, NoiseBelief] {
  const [count, vague] = isKnown ? [40, 0.02] : [2, 0.3];
  return [
    { weight: 1 - vague, count, squares: count * typical ** 2 },
    { weight: vague, count: VAGUE_COUNT, squares: VAGUE_COUNT * (LEAST_SHARE * typical) ** 2 },
  ];
}

/** The log density of `freedom` residuals whose squares sum to q is this, less (count + freedom)/2 × ln(squares + q). */
export const logNoiseConstant = ({ weight, count, squares }: NoiseBelief, freedom: number) =>
  Math.log(weight) +
  logGamma((count + freedom) / 2) -
  logGamma(count / 2) +
  (count * Math.log(squares) - freedom * Math.log(Math.PI)) / 2;

/** The log density of a spread's logarithm, up to a constant. */
export function logNoiseDensity(beliefs: readonly NoiseBelief[], sigma: number): number {
  if (sigma ** 2 < beliefs[1].squares / beliefs[1].count / 2) return -Infinity;
  const [first, second] = beliefs.map(({ weight, count, squares }) => {
    const half = squares / (2 * sigma * sigma);
    return Math.log(weight) + (count / 2) * Math.log(half) - half - logGamma(count / 2);
  });
  return Math.max(first, second) + Math.log1p(Math.exp(-Math.abs(first - second)));
}

/** Of shadowing, where nothing says otherwise. */
export const TYPICAL_SIGMA_DB = 4.5;

/** Path loss exponents run from under 2 in corridors to over 4 in towns. */
export const EXPONENT_PRIOR = { mean: 3, sd: 0.9, min: 1, max: 7 };

/** Its negative log density. */
export function exponentEnergy(exponent: number): number {
  const { mean, sd, min, max } = EXPONENT_PRIOR;
  return exponent < min || exponent > max ? Infinity : ((exponent - mean) / sd) ** 2 / 2;
}

/**
 * Readings can fit exactly by chance, as rounded or symmetric ones do. The position then follows them, but its ellipse
 * must not vanish. Returns the spread to size it by: the given one, or the typical one if too few readings are spare to
 * say otherwise. It is `null` where the fitted spread will do.
 */
export function spreadForEllipse(
  fitted: number,
  typical: number,
  isKnown: boolean,
  spare: number,
): number | null {
  return (isKnown ? fitted < typical / 2 : spare < 2 && fitted < typical / 10) ? typical : null;
}
