import { InputError, toDegrees } from "@shadowfield/core";
import { defineKind, listField, orNone } from "@shadowfield/core/parts";
import type { LayoutBehaviour } from "./api.js";
import { levelField, pointField } from "./fields.js";

/** The same positions in every trial. */
export interface FixedOptions {
  /** Each interferer as [x, y]. */
  readonly positionsM: readonly (readonly number[])[];
  /** Each one's transmit level, in place of the level of the scenario's `power`. */
  readonly powersDbm?: readonly number[] | null;
}

/** The narrowest sector that holds all bearings: the circle less its widest gap. */
function sectorOf(bearingsDeg: Float64Array) {
  bearingsDeg.sort();
  let sector = { fromDeg: bearingsDeg[0], spanDeg: bearingsDeg[bearingsDeg.length - 1] - bearingsDeg[0] };
  for (let i = 1; i < bearingsDeg.length; i++) {
    const spanDeg = 360 - (bearingsDeg[i] - bearingsDeg[i - 1]);
    if (spanDeg < sector.spanDeg) sector = { fromDeg: bearingsDeg[i], spanDeg };
  }
  return sector;
}

export const fixed = defineKind<"fixed", FixedOptions, LayoutBehaviour>({
  kind: "fixed",
  summary: "The same positions in every trial, each with its own transmit level if wanted.",
  parameters: {
    positionsM: listField(pointField, { min: 1, max: 1_000_000 }),
    powersDbm: orNone(listField(levelField)),
  },
  behaviour({ positionsM, powersDbm }, at) {
    if (powersDbm && powersDbm.length !== positionsM.length) {
      throw new InputError(
        `${at("powersDbm")} holds ${powersDbm.length} levels for ${positionsM.length} positions. Give one for each.`,
      );
    }
    const xM = Float64Array.from(positionsM, ([x]) => x);
    const yM = Float64Array.from(positionsM, ([, y]) => y);
    const radiiM = xM.map((x, i) => Math.sqrt(x * x + yM[i] ** 2));
    return {
      sample: () => ({ xM, yM, powersDbm }),
      extent: {
        minRadiusM: radiiM.reduce((least, radiusM) => Math.min(least, radiusM)),
        maxRadiusM: radiiM.reduce((greatest, radiusM) => Math.max(greatest, radiusM)),
        ...sectorOf(xM.map((x, i) => toDegrees(Math.atan2(yM[i], x)))),
      },
    };
  },
});
