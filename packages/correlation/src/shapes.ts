import { InputError, numberField, withDefault } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";

/** Falls in a straight line from 1 at zero to 0 at `width`, and stays there. */
export const triangle = (x: number, width: number) => Math.max(0, 1 - x / width);

/** Regular layouts land exactly on a model's jumps; rounding noise must not pick the branch. */
export const forBranching = (x: number) => Math.round(x * 1e9) / 1e9;

/** The triangle in angle of Szyszkowicz et al. (2010), equation 27. */
export interface AngleTriangleOptions {
  /** Angle at which the correlation reaches its floor; at most 180°. Default 60°. */
  readonly widthDeg?: number;
  /** Correlation at zero angle. Default 1. */
  readonly peak?: number;
  /** Correlation beyond the width. Default 0. */
  readonly floor?: number;
}

export const angleTriangleFields = {
  widthDeg: withDefault(
    numberField({
      above: 0,
      max: 180,
      remedy: "No two paths are more than 180° apart: for a slower fall, raise the floor.",
    }),
    60,
  ),
  peak: withDefault(numberField({ above: 0, max: 1 }), 1),
  floor: withDefault(numberField({ min: 0, below: 1 }), 0),
};

export function angleTriangle(
  { widthDeg, peak, floor }: Required<AngleTriangleOptions>,
  pathOf: (name: keyof AngleTriangleOptions) => string,
): (angleDeg: number) => number {
  if (floor >= peak)
    throw fieldError(pathOf("floor"), `(${floor}) must be below ${pathOf("peak")} (${peak}).`);
  return (angleDeg) => floor + (peak - floor) * triangle(angleDeg, widthDeg);
}

/** The scale of a model of distance. */
export interface DistanceOptions {
  /** Distance at which the correlation is 1/e. {@link decorrelationFromHalfDistance} converts from that at which it is 1/2. */
  readonly decorrelationM: number;
}

export const distanceFields = { decorrelationM: numberField({ above: 0 }) };

export const positiveField = numberField({ above: 0 });
export const shareField = numberField({ min: 0, max: 1 });

/** The reach of a model in the ratio of two paths' lengths. */
export interface RatioOptions {
  /** Distance ratio, as 10 log10, at which the ratio's triangle reaches zero. Default 6 dB. */
  readonly widthDb?: number;
}

export const ratioFields = { widthDb: withDefault(positiveField, 6) };

/** Sørensen's (1999) two straight pieces: equation 25. */
export function twoPieces(angleDeg: number): number {
  const angle = forBranching(angleDeg);
  return angle < 60 ? (angle < 15 ? 0.78 : 0.48) - 0.0056 * angleDeg : 0;
}

/** Decimals such as 0.12 and 0.1 must count as summing to 0.22. */
export function requireSumAtMost(limit: number, terms: Readonly<Record<string, number>>): void {
  const sum = Object.values(terms).reduce((total, term) => total + term);
  if (sum <= limit + 1e-15) return;
  throw new InputError(
    `${Object.keys(terms).join(" + ")} must be at most ${limit}, or a correlation would exceed 1, but is ${Number(sum.toPrecision(15))}.`,
  );
}

/** The share of a disc that another covers, `x` diameters away. */
export const discShape = (x: number) =>
  x < 1 ? (2 / Math.PI) * (Math.acos(x) - x * Math.sqrt(1 - x * x)) : 0;

/** Where {@link discShape} is 1/e. */
export const DISC_DECORRELATION = 0.5211215688085951;
