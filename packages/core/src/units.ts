/** Natural logarithm of the power ratio that one dB stands for: ln(10)/10. */
export const NEPERS_PER_DB = Math.LN10 / 10;

/**
 * Power ratio of a level in dB, or milliwatts of one in dBm.
 * @example
 * dbToLinear(20); // 100
 */
export function dbToLinear(db: number): number {
  return Math.exp(NEPERS_PER_DB * db);
}

/** Level in dB of a power ratio, or in dBm of milliwatts. Zero power gives `-Infinity`. */
export function linearToDb(ratio: number): number {
  return 10 * Math.log10(ratio);
}

/** Converts degrees to radians. */
export function toRadians(angleDeg: number): number {
  return (angleDeg * Math.PI) / 180;
}

/** Converts radians to degrees. */
export function toDegrees(angleRad: number): number {
  return (angleRad * 180) / Math.PI;
}

/** The same direction as an angle in [0°, 360°). */
export function wrapDegrees(angleDeg: number): number {
  const wrapped = angleDeg - 360 * Math.floor(angleDeg / 360);
  return wrapped < 360 ? wrapped : 0;
}

/** The smaller angle between two directions, in [0°, 180°]. */
export function angleBetweenDeg(firstDeg: number, secondDeg: number): number {
  const gap = wrapDegrees(Math.abs(firstDeg - secondDeg));
  return gap > 180 ? 360 - gap : gap;
}

/** The speed of light in vacuum, in metres a second. */
export const SPEED_OF_LIGHT = 299_792_458;

/** The same for times of flight. */
export const METRES_PER_NS = 0.299792458;
