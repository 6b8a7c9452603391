import type { Random } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";
import { regionMass } from "../moments/region-nodes.js";
import type { Extent, LayoutSample, RegionBehaviour } from "./api.js";

/** Positions that can still be written to. */
export interface PositionArrays {
  readonly xM: Float64Array;
  readonly yM: Float64Array;
}

/** Draws position `index` from exactly two uniforms, as the kernel does. */
export type DrawPoint = (into: PositionArrays, index: number, random: Random) => void;

/** Below this share of the layout left, redrawing the excluded positions takes too long. */
const MIN_SHARE_KEPT = 0.02;

export function samplePoints(
  count: number,
  random: Random,
  draw: DrawPoint,
  exclusionRadiusM = 0,
): LayoutSample {
  const into = { xM: new Float64Array(count), yM: new Float64Array(count) };
  for (let i = 0; i < count; i++) {
    do draw(into, i, random);
    while (into.xM[i] ** 2 + into.yM[i] ** 2 < exclusionRadiusM ** 2);
  }
  return into;
}

/** A layout of independent positions, of which those inside the exclusion zone are drawn again. */
export function outsideExclusion(
  shape: Pick<RegionBehaviour, "region"> & { readonly draw: DrawPoint; readonly sector: Partial<Extent> },
  exclusionRadiusM: number,
  exclusionPath: string,
): RegionBehaviour {
  const whole = [...new Set(shape.region.edgesM)].sort((a, b) => a - b);
  const minRadiusM = Math.max(whole[0], exclusionRadiusM);
  const region = { ...shape.region, edgesM: [minRadiusM, ...whole.filter((edgeM) => edgeM > minRadiusM)] };
  if (
    minRadiusM > whole[0] &&
    regionMass(region) < MIN_SHARE_KEPT * regionMass({ ...region, edgesM: whole })
  ) {
    throw fieldError(
      exclusionPath,
      `is ${exclusionRadiusM}, which leaves less than ${100 * MIN_SHARE_KEPT} % of the layout. ` +
        "Make it smaller, or describe the part that is left as a polygon.",
    );
  }
  return {
    region,
    extent: { ...shape.sector, minRadiusM, maxRadiusM: whole[whole.length - 1] },
    sample: (count, random) => samplePoints(count, random, shape.draw, exclusionRadiusM),
  };
}
