import { InputError, numberField, withDefault } from "@shadowfield/core";
import type { Infeasibility } from "./api.js";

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
      remedy: "A triangle wider than 180° is infeasible on the circle; 60° is typical.",
    }),
    60,
  ),
  peak: withDefault(numberField({ above: 0, max: 1 }), 1),
  floor: withDefault(numberField({ min: 0, below: 1 }), 0),
};

export function angleTriangle(
  { widthDeg, peak, floor }: Required<AngleTriangleOptions>,
  at: (name: keyof AngleTriangleOptions) => string,
): (angleDeg: number) => number {
  if (floor >= peak) throw new InputError(`${at("floor")} (${floor}) must be below ${at("peak")} (${peak}).`);
  return (angleDeg) => floor + (peak - floor) * triangle(angleDeg, widthDeg);
}

/** The scale of a model of distance. */
export interface DistanceOptions {
  /** Distance at which the correlation is 1/e. Divide a half-correlation distance by ln 2 for the exponential model. */
  readonly decorrelationM: number;
}

export const distanceFields = { decorrelationM: numberField({ above: 0 }) };

/** The verdict on a model that a known layout disproves (Szyszkowicz et al. 2010). */
export function disprovedBy(layout: string, neighbour: Infeasibility["neighbour"]): Infeasibility {
  return { reason: `${layout} give a correlation matrix with a negative eigenvalue`, neighbour };
}
