import { spreadField } from "@shadowfield/channel/parts";
import { defineKind, listField, numberField, orNone, toDegrees } from "@shadowfield/core";
import { describeValue, fieldError, textField } from "@shadowfield/core/parts";
import type { LayoutBehaviour } from "./api.js";
import { levelField, pointField } from "./fields.js";

/** The same positions in every trial. */
export interface FixedOptions {
  /** Each interferer as [x, y]. */
  readonly positionsM: readonly (readonly number[])[];
  /** Each one's transmit level, in place of the level of the scenario's `power`. */
  readonly powersDbm?: readonly number[] | null;
  /** Each one's name in the result's shares. No two may be the same. */
  readonly ids?: readonly string[] | null;
  /** Each one's median loss to the receiver, in place of the scenario's `pathLoss`. The antenna's gain still applies. */
  readonly lossesDb?: readonly number[] | null;
  /** Each one's correlated spread, in place of the scenario's `sigma`. The nugget still applies. */
  readonly sigmasDb?: readonly number[] | null;
  /** Each one's probability of transmitting, from 0 to 1. It multiplies the scenario's `activity`. */
  readonly activities?: readonly number[] | null;
}

const lossField = numberField({ min: 0, max: 600, remedy: "Give a loss in dB, not a gain." });
const activityField = numberField({ min: 0, max: 1, remedy: "Give a probability, not a percentage." });

/** What each list that runs beside the positions holds. */
const ITEMS = {
  powersDbm: "levels",
  ids: "names",
  lossesDb: "losses",
  sigmasDb: "spreads",
  activities: "probabilities",
};

function checkLists(options: FixedOptions, at: (name: keyof FixedOptions) => string): void {
  const { positionsM, ids, activities } = options;
  for (const name of Object.keys(ITEMS) as (keyof typeof ITEMS)[]) {
    const length = options[name]?.length ?? positionsM.length;
    if (length !== positionsM.length) {
      throw fieldError(
        at(name),
        `holds ${length} ${ITEMS[name]} for ${positionsM.length} positions. Give one for each.`,
      );
    }
  }
  const seen = new Set<string>();
  for (const id of ids ?? []) {
    if (seen.has(id)) throw fieldError(at("ids"), `holds ${describeValue(id)} twice. Rename one.`);
    seen.add(id);
  }
  if (activities?.every((activity) => activity === 0))
    throw fieldError(
      at("activities"),
      `are all 0, so there is never any interference. Give at least one above 0.`,
    );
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
  summary:
    "The same positions in every trial, each with its own name, level, loss, spread and activity if wanted.",
  parameters: {
    positionsM: listField(pointField, { min: 1, max: 1_000_000 }),
    powersDbm: orNone(listField(levelField)),
    ids: orNone(listField(textField())),
    lossesDb: orNone(listField(lossField)),
    sigmasDb: orNone(listField(spreadField)),
    activities: orNone(listField(activityField)),
  },
  behaviour(options, at) {
    checkLists(options, at);
    const { positionsM, powersDbm, lossesDb, sigmasDb, activities } = options;
    const xM = new Float64Array(positionsM.map((position) => position[0]));
    const yM = new Float64Array(positionsM.map((position) => position[1]));
    const radiiM = xM.map((x, i) => Math.sqrt(x * x + yM[i] ** 2));
    return {
      sample: () => ({ xM, yM, powersDbm, lossesDb, sigmasDb, activities }),
      extent: {
        minRadiusM: radiiM.reduce((least, radiusM) => Math.min(least, radiusM)),
        maxRadiusM: radiiM.reduce((greatest, radiusM) => Math.max(greatest, radiusM)),
        ...sectorOf(xM.map((x, i) => toDegrees(Math.atan2(yM[i], x)))),
      },
    };
  },
});
