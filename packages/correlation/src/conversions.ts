// From the scales that papers and other libraries quote to `decorrelationM`, the distance at which correlation is 1/e.
import { objectField, requireNumber } from "@shadowfield/core/parts";
import { findCrossing } from "@shadowfield/numerics/parts";
import type { DistanceModel } from "./api.js";
import { maternShape, smoothnessField } from "./matern-shape.js";
import { DISC_DECORRELATION, positiveField } from "./shapes.js";

function distanceAt(model: DistanceModel, correlation: number): number {
  requireNumber("The shape's value at distance 0", model.at(0), { above: correlation });
  let farM = 1e-9;
  while (model.at(farM) > correlation && farM < 1e15) farM *= 2;
  requireNumber("The shape's value at a great distance", model.at(farM), { max: correlation });
  return findCrossing((distanceM) => correlation - model.at(distanceM), 0, farM);
}

/**
 * Converts the distance at which correlation is 1/2, which Wang et al. (2004) and others quote.
 * @param shape - A model of the wanted shape, at any scale. Default: the exponential.
 * @example
 * decorrelationFromHalfDistance(20); // 28.85
 */
export function decorrelationFromHalfDistance(halfDistanceM: number, shape?: DistanceModel): number {
  positiveField.read(halfDistanceM, "halfDistanceM");
  return halfDistanceM * (shape ? distanceAt(shape, 1 / Math.E) / distanceAt(shape, 0.5) : 1 / Math.LN2);
}

/** Converts the length scale of a Matérn model written with x = √(2ν) d / length, as scikit-learn writes it. */
export function decorrelationFromMaternLength(options: {
  readonly lengthM: number;
  readonly nu: number;
}): number {
  const { lengthM, nu } = objectField({ lengthM: positiveField, nu: smoothnessField }).read(options, "");
  return (maternShape(nu).decorrelation * lengthM) / Math.sqrt(2 * nu);
}

/** Converts the diameter of the disc-overlap model, from which on its correlation is zero. */
export function decorrelationFromDiscDiameter(diameterM: number): number {
  return DISC_DECORRELATION * positiveField.read(diameterM, "diameterM");
}
