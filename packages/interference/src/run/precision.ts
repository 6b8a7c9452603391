import { linearToDb } from "@shadowfield/core";
import { CellPlanner, defaultWidthDb } from "../cells/plan/cell-planner.js";
import { isUnbiasedAt, type Planner } from "../plan/planner.js";
import { Simulation, type SimulationContext } from "./simulation.js";
import { type Counted, type Estimator, isWeighted, samplingEstimator } from "./tally.js";

/** How narrow the intervals of these quantiles must get, and when to give up. */
export interface PrecisionGoal {
  readonly widthDb: number;
  readonly probabilities: readonly number[];
  readonly maxTrials: number;
}

const FIRST_TRIALS = 20_000;
/** Widths predict the need only roughly from afar, so a need beyond this many times the trials done is approached in steps. */
const MAX_GROWTH = 15;
/** A grid is chosen for this much more than the predicted need, so that it is seldom outgrown. */
const HEADROOM = 1.4;

/** A default run of the method `cells` may go on to this many times the trials that its pilot predicts. */
const CELL_OVERRUN = 3;
/** It looks at its widths first after this share of those. */
const FIRST_SHARE = 0.7;
/** It overruns by no more work than this. */
const OVERRUN_NS = 0.7e9;

/** The intervals' widths, in dB. One that lies wholly at zero power has none. */
export function widthsDb(estimator: Estimator, probabilities: readonly number[]): number[] {
  return probabilities
    .map((p) => estimator.quantile(p))
    .map(({ low, high }) => (high === 0 ? 0 : linearToDb(high / low)));
}

/** The widest that chance makes an interval, which is all that more trials can narrow. */
export const widestDb = ({ histogram }: Counted, probabilities: readonly number[]) =>
  Math.max(0, ...widthsDb(samplingEstimator(histogram), probabilities));

/** A default run of the method `cells`. A pilot predicts the widths only roughly, so it stops when they are reached. */
export async function runToDefaultWidths(
  simulation: Simulation,
  probabilities: readonly number[],
): Promise<void> {
  const { trials, costNs } = simulation.plan;
  const most = 100 * Math.ceil((trials * Math.min(CELL_OVERRUN, 1 + OVERRUN_NS / costNs)) / 100);
  await simulation.runTo(100 * Math.ceil((FIRST_SHARE * trials) / 100));
  for (let before = 0; simulation.trials > before;) {
    before = simulation.trials;
    const widths = widthsDb(samplingEstimator(simulation.histogram), probabilities);
    const excess = Math.max(...widths.map((db, i) => db / defaultWidthDb(probabilities[i])));
    // One heavy trial can widen an interval for a while, so the need is approached in steps.
    const next = 100 * Math.ceil((before * Math.min(1.25, (1.02 * excess) ** 2)) / 100);
    if (excess > 1) await simulation.runTo(Math.min(most, next));
  }
}

/**
 * Runs in rounds, each as long as the last one's widths call for. A grid that suits a short run is too coarse for
 * a long one, so a round that outgrows its plan starts afresh on a new plan.
 */
export async function runToPrecision(
  planner: Planner | CellPlanner,
  context: SimulationContext,
  goal: PrecisionGoal,
): Promise<Simulation> {
  const { widthDb, probabilities, maxTrials } = goal;
  const rarest = Math.min(0.5, ...probabilities.map((p) => Math.min(p, 1 - p)));
  const byCells = planner instanceof CellPlanner;
  const opening = byCells
    ? planner.plan()
    : planner.plan(Math.min(FIRST_TRIALS, maxTrials, planner.plan().trials));
  let target = Math.min(maxTrials, opening.trials);
  let simulation = new Simulation(opening, context);
  let previous: Simulation | undefined;
  let lastGain = { trials: 0, widthDb: Infinity };
  for (;;) {
    await simulation.runTo(target);
    if (context.signal?.aborted)
      return previous && previous.trials > simulation.trials ? previous : simulation;
    const widest = widestDb(simulation, probabilities);
    if (widest <= widthDb || target >= maxTrials) return simulation;

    // A quantile that falls on a jump of the distribution, as between silence and one active interferer, never narrows.
    if (widest < 0.7 * lastGain.widthDb || (target * rarest < 1000 && !isWeighted(simulation.plan)))
      lastGain = { trials: target, widthDb: widest };
    else if (target >= 16 * (lastGain.trials ||= target)) return simulation;

    const need = target * (widest === Infinity ? 8 : (widest / widthDb) ** 2);
    const isFar = need > MAX_GROWTH * target;
    const next = isFar ? Math.min(100 * target, need / 8) : Math.max(1.05 * target, 0.9 * need);
    target = Math.min(maxTrials, 100 * Math.ceil(next / 100));
    const { plan } = simulation;
    // Cells are as fine as the width needs from the start.
    if (byCells) continue;
    if (target > 4 * plan.trials || (isUnbiasedAt(plan, plan.trials) && !isUnbiasedAt(plan, target))) {
      previous = simulation;
      simulation = new Simulation(
        planner.plan(Math.min(maxTrials, Math.ceil(isFar ? target : HEADROOM * Math.max(target, need)))),
        context,
      );
    }
  }
}
