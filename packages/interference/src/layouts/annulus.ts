import { defineKind } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";
import type { RegionBehaviour } from "./api.js";
import { lengthField, radiusField } from "./fields.js";
import { type DrawPoint, samplePoints } from "./sampling.js";

/** Uniform by area between two circles around the receiver. */
export interface AnnulusOptions {
  readonly minRadiusM: number;
  readonly maxRadiusM: number;
}

export const annulus = defineKind<"annulus", AnnulusOptions, RegionBehaviour>({
  kind: "annulus",
  summary: "Uniform by area between two circles around the receiver.",
  parameters: { minRadiusM: radiusField, maxRadiusM: lengthField },
  behaviour({ minRadiusM, maxRadiusM }, at) {
    if (maxRadiusM <= minRadiusM) {
      throw fieldError(
        at("maxRadiusM"),
        `(${maxRadiusM}) must be above ${at("minRadiusM")} (${minRadiusM}). Swap them, or widen the ring.`,
      );
    }
    const draw: DrawPoint = ({ xM, yM }, index, random) => {
      const radiusM = Math.sqrt(minRadiusM ** 2 + random.uniform() * (maxRadiusM ** 2 - minRadiusM ** 2));
      const bearingRad = 2 * Math.PI * random.uniform();
      xM[index] = radiusM * Math.cos(bearingRad);
      yM[index] = radiusM * Math.sin(bearingRad);
    };
    return {
      sample: (count, random) => samplePoints(count, random, draw),
      extent: { minRadiusM, maxRadiusM },
      region: { edgesM: [minRadiusM, maxRadiusM], arcsAt: () => [[0, 360]] },
    };
  },
});
