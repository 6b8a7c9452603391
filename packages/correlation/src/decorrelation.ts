import type { Point } from "@shadowfield/core";
import type { CorrelationInput } from "./api.js";
import { correlationModel } from "./catalogue.js";
import { profileAlong, scalesOf, TO_ONE_OVER_E } from "./check/probe.js";

/**
 * The distance over which a model falls by all but 1/e of its whole fall, far from the shared end. It is `null` for a
 * model that does not change with distance.
 * @param direction - Default: along x.
 * @example
 * decorrelationOf({ kind: "double-exponential", weight: 0.3, firstScaleM: 20, secondScaleM: 100 }); // 67.2
 */
export function decorrelationOf(input: CorrelationInput, direction: Point = [1, 0]): number | null {
  const unit = [0, 1, 2].map((axis) => (direction[axis] ?? 0) / Math.hypot(...direction));
  return scalesOf(profileAlong(correlationModel(input), unit), [TO_ONE_OVER_E])[0] ?? null;
}
