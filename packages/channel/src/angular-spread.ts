// Patwari (1999), chapters 3 and 4. He calls both Λ and Λ² the angular spread; here it is always `spreadSquared`.
import { numberField } from "@shadowfield/core";
import { fieldError, objectField, SPEED_OF_LIGHT } from "@shadowfield/core/parts";
import { numbersField, requireSameLength, total } from "./readings.js";

/** How widely rays arrive, and how fast their sum fades. */
export interface RaySpread {
  /** Λ², from 0 for one ray to 1 for no preferred direction. */
  readonly spreadSquared: number;
  /** The variance of the power's slope along x and along y, over (k × mean power)². Their mean is Λ². */
  readonly fadingRates: readonly [alongX: number, alongY: number];
}

/** Equations 3.1 and 4.3. */
export function raySpread(options: {
  readonly anglesRad: readonly number[];
  readonly powers: readonly number[];
}): RaySpread {
  const { anglesRad, powers } = objectField({
    anglesRad: numbersField(),
    powers: numbersField({ min: 0 }),
  }).read(options, "");
  requireSameLength({ anglesRad, powers });
  if (total(powers) === 0) throw fieldError("powers", "are all 0.");
  const meanOf = (f: (angle: number) => number) =>
    total(powers.map((power, i) => power * f(anglesRad[i]))) / total(powers);
  const [alongX, alongY] = [Math.cos, Math.sin].map((wave) => {
    const mean = meanOf(wave);
    return 2 * meanOf((angle) => (wave(angle) - mean) ** 2);
  });
  return { spreadSquared: (alongX + alongY) / 2, fadingRates: [alongX, alongY] };
}

/** Rays that bounce once, and arrive with one delay. */
export interface EllipticalModel {
  /** The path's length over the direct one. */
  readonly lengthRatio: number;
  /** Λ² for infinitely many rays. */
  readonly spreadSquared: number;
  /** The density of the angle from the direct path, per radian (equation 3.3). */
  density(angleRad: number): number;
  /** The mean Λ² of this many equal rays (equation 3.25). */
  spreadSquaredOf(rays: number): number;
}

/** The single-bounce ellipse. */
export function ellipticalModel(options: {
  readonly distanceM: number;
  readonly excessDelayNs: number;
}): EllipticalModel {
  const { distanceM, excessDelayNs } = objectField({
    distanceM: numberField({ above: 0 }),
    excessDelayNs: numberField({ above: 0 }),
  }).read(options, "");
  const r = 1 + (1e-9 * SPEED_OF_LIGHT * excessDelayNs) / distanceM;
  const spreadSquared = ((4 * r * r - 1) * (r * r - 1)) / (2 * r * r - 1) ** 2;
  return Object.freeze({
    lengthRatio: r,
    spreadSquared,
    density(angleRad) {
      const cosine = Math.cos(numberField().read(angleRad, "angleRad"));
      return (
        ((r * r - 1) ** 1.5 * (r * r - 2 * r * cosine + 1)) / (Math.PI * (2 * r * r - 1) * (r - cosine) ** 3)
      );
    },
    spreadSquaredOf: (rays) => (1 - 1 / numberField({ min: 1 }).read(rays, "rays")) * spreadSquared,
  } satisfies EllipticalModel);
}
