// A short run of a coarse model, which tells the planner what the law looks like and what the levels asked for need.
import { dbToLinear } from "@shadowfield/core";
import { normalQuantile } from "@shadowfield/numerics";
import type { Assembly } from "../build/assemble.js";
import type { Outline } from "../build/pooling.js";
import { type CellBuilder, mixtureOf, SCOUT_CUTS } from "../builder.js";
import { pushesFor, rungsFor } from "../push/pushes.js";
import { shiftOf } from "./cell-bias.js";
import { Pilot, rounded } from "./pilot.js";

/** What the caller asks of the distribution. */
export interface Levels {
  readonly quantiles: readonly number[];
  readonly thresholdsDbm: readonly number[];
}

export interface Scout {
  /** Those of the levels asked for, a few where there are many, rising. */
  readonly probabilities: readonly number[];
  readonly rungs: readonly number[];
  readonly outline: Outline;
  /** The shift of the median that its model should cause. */
  readonly shift: number;
  readonly pilot: Pilot;
  /** The place of each of the pilot's pushes among those of `pushesFor`. */
  readonly used: readonly number[];
}

const SCOUT_DRAWN = 96;
const SCOUT_TRIALS = 4000;
const TRIALS_PER_PUSH = 300;
const PUSHED_SHARE = 0.75;
/** Pushes reach no farther than this into either tail, and for a threshold no farther than these. */
const RAREST = 1e-14;
const THRESHOLD_RANGE = [1e-4, 1 - 1e-10];
/** Levels nearer to each other than this, in normal deviates, need the same. */
const PROBE_STEP = 0.4;

/** The lowest, the highest, and a few between. */
function thinned(all: readonly number[]): number[] {
  const kept: number[] = [];
  const rising = all.map((p) => Math.max(RAREST, Math.min(1 - RAREST, p))).sort((a, b) => a - b);
  rising.forEach((p, i) => {
    const step = i + 1 < rising.length ? PROBE_STEP : 0;
    if (i === 0 || normalQuantile(p) - normalQuantile(kept[kept.length - 1]) > step) kept.push(p);
  });
  return kept;
}

function evenPilot(builder: CellBuilder, assembly: Assembly, rungs: readonly number[]) {
  const places = pushesFor(assembly, builder.ground.gains, rungs);
  const count = places.filter(Boolean).length;
  const mixture = mixtureOf(
    places,
    places.map(() => PUSHED_SHARE / count),
  );
  return {
    pilot: new Pilot(assembly.model, mixture, SCOUT_TRIALS + TRIALS_PER_PUSH * count, "scout"),
    used: mixture.used,
  };
}

export function scoutOf(builder: CellBuilder, { quantiles, thresholdsDbm }: Levels): Scout {
  const guess: Outline = { body: [{ level: rounded(builder.ground.level), deviation: 0.5 }], tail: [] };
  const rank = builder.pooling(guess).rankFor(1e-5, SCOUT_DRAWN);
  const assembly = builder.assembly({ cuts: SCOUT_CUTS, outline: guess, rank });
  const asked = [...quantiles];
  if (thresholdsDbm.length > 0) {
    const { law } = evenPilot(builder, assembly, rungsFor(THRESHOLD_RANGE)).pilot;
    for (const dbm of thresholdsDbm)
      asked.push(
        Math.max(THRESHOLD_RANGE[0], Math.min(THRESHOLD_RANGE[1], 1 - law.exceedance(dbToLinear(dbm)).value)),
      );
  }
  const probabilities = thinned(asked.length > 0 ? asked : [0.5]);
  // The default levels are always served, so that a plot or a later question has them.
  const reach = [0.01, ...probabilities, 0.99];
  const rungs = rungsFor(reach).map(rounded);
  const { pilot, used } = evenPilot(builder, assembly, rungs);
  const outline = pilot.outline(
    Math.min(...reach),
    probabilities.filter((p) => p > 0.995),
    guess,
  );
  const shift = shiftOf(builder, { cuts: SCOUT_CUTS, outline: guess, rank });
  return { probabilities, rungs, pilot, used, outline, shift };
}
