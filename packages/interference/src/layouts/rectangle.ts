import { defineKind } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";
import type { RegionBehaviour } from "./api.js";
import { coordinateField, exclusionField } from "./fields.js";
import { polarView } from "./outline.js";
import { type DrawPoint, outsideExclusion } from "./sampling.js";

/** Uniform on a rectangle. */
export interface RectangleOptions {
  readonly minXM: number;
  readonly maxXM: number;
  readonly minYM: number;
  readonly maxYM: number;
  /** No interferer is nearer to the receiver than this. Default 0 m. */
  readonly exclusionRadiusM?: number;
}

export const rectangle = defineKind<"rectangle", RectangleOptions, RegionBehaviour>({
  kind: "rectangle",
  summary: "Uniform on a rectangle, outside the exclusion radius around the receiver.",
  parameters: {
    minXM: coordinateField,
    maxXM: coordinateField,
    minYM: coordinateField,
    maxYM: coordinateField,
    exclusionRadiusM: exclusionField,
  },
  behaviour(parameters, at) {
    for (const [low, high] of [
      ["minXM", "maxXM"],
      ["minYM", "maxYM"],
    ] as const) {
      if (parameters[high] > parameters[low]) continue;
      throw fieldError(
        at(high),
        `(${parameters[high]}) must be above ${at(low)} (${parameters[low]}). Swap them, or widen the rectangle.`,
      );
    }
    const { minXM, maxXM, minYM, maxYM, exclusionRadiusM } = parameters;
    const draw: DrawPoint = ({ xM, yM }, index, random) => {
      xM[index] = minXM + random.uniform() * (maxXM - minXM);
      yM[index] = minYM + random.uniform() * (maxYM - minYM);
    };
    const view = polarView([
      [minXM, minYM],
      [maxXM, minYM],
      [maxXM, maxYM],
      [minXM, maxYM],
    ]);
    return outsideExclusion({ ...view, draw }, exclusionRadiusM, at("exclusionRadiusM"));
  },
});
