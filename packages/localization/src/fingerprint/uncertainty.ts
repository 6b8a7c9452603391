import { sampleMean } from "@shadowfield/numerics";
import { RADIUS_SQUARED } from "../credible.js";
import { squaredGap } from "./places.js";
import { indexOfLeast, type Spread, type Trial } from "./tuning.js";

/**
 * The share of the held-out rows that their ellipses must hold. It is under 95 % since each of them lies in a hole of
 * the survey, where most queries lie closer to it: at 95 %, simulated surveys on a grid cover 98 to 99 %.
 */
const LEVEL = 0.93;
/** Round parts to try, as shares of the mean squared error. The last leaves the method's own spread almost no say. */
const ROUND_SHARES = [0.03, 0.1, 0.3, 1, 100];

const widened = ([xx, xy, yy]: Spread, roundM2: number): Spread => [xx + roundM2, xy, yy + roundM2];

const determinantOf = ([xx, xy, yy]: Spread) => xx * yy - xy * xy;

/** The squared radius that a new error stays within, from those of the held-out ones. */
function boundOf(radii2: readonly number[]): number {
  const count = radii2.length;
  const rank = Math.ceil(LEVEL * (count + 1));
  if (rank <= count) return radii2.toSorted((a, b) => a - b)[rank - 1];
  // Too few for a rank: the bound of normal errors with an estimated variance, from F(2, 2 count).
  return sampleMean(radii2) * count * ((1 - LEVEL) ** (-1 / count) - 1);
}

/**
 * Turns a method's own spread into a covariance by the scale at which ellipses hold the held-out rows, as split
 * conformal prediction does. A round part is added first; of several, that which gives the smallest ellipses.
 * @param leastM2 - Stands in for a mean squared error of 0.
 */
export function calibratedCovariance(
  trials: readonly Trial[],
  leastM2: number,
): (spread: Spread) => number[][] {
  const meanSquareM2 = Math.max(
    leastM2,
    sampleMean(trials.map(({ truth, guess }) => squaredGap(truth.at, guess.at))),
  );
  const fits = ROUND_SHARES.map((share) => {
    const roundM2 = (share * meanSquareM2) / 2;
    const spreads = trials.map(({ guess }) => widened(guess.spread, roundM2));
    const radii2 = trials.map(({ truth, guess }, i) => {
      const [dx, dy] = [0, 1].map((k) => truth.at[k] - guess.at[k]);
      const [xx, xy, yy] = spreads[i];
      return (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / determinantOf(spreads[i]);
    });
    const scale = Math.max(boundOf(radii2) / RADIUS_SQUARED, leastM2 / (meanSquareM2 + roundM2));
    return {
      roundM2,
      scale,
      area: scale * sampleMean(spreads.map((spread) => Math.sqrt(determinantOf(spread)))),
    };
  });
  const { roundM2, scale } = fits[indexOfLeast(fits.map(({ area }) => area))];
  return (spread) => {
    const [xx, xy, yy] = widened(spread, roundM2).map((entry) => scale * entry);
    return [
      [xx, xy],
      [xy, yy],
    ];
  };
}
