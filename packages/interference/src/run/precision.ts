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
const MAX_LEAP = 15;
/** A grid is chosen for this much more than the predicted need, so that it is seldom outgrown. */
const HEADROOM = 1.4;

/** A default run of the method `cells` may go on to this many times the trials that its pilot predicts. */
const CELL_OVERRUN = 1.8;

/** The intervals' widths, in dB. One that lies wholly at zero power has none. */
export function widthsDb(estimator: Estimator, probabilities: readonly number[]): number[] {
  return probabilities
    .map((p) => estimator.quantile(p))
    .map(({ low, high }) => (high === 0 ? 0 : linearToDb(high / low)));
}

/** The widest that chance makes an interval, which is all that more trials can narrow. */
export const widestDb = ({ histogram }: Counted, probabilities: readonly number[]) =>
  Math.max(0, ...widthsDb(samplingEstimator(histogram), probabilities));

/** Gives a default run of the method `cells` some more trials where they make up for what its pilot missed. */
export async function topUp(simulation: Simulation, probabilities: readonly number[]): Promise<void> {
  const most = CELL_OVERRUN * simulation.plan.trials;
  for (let before = 0; simulation.trials > before; ) {
    before = simulation.trials;
    const widths = widthsDb(samplingEstimator(simulation.histogram), probabilities);
    const excess = Math.max(...widths.map((db, i) => db / defaultWidthDb(probabilities[i])));
    const need = 100 * Math.ceil((before * (1.01 * excess) ** 2) / 100);
    if (excess > 1 && need < 1.2 * most) await simulation.runTo(Math.min(most, need));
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
  const opening = byCells ? planner.plan() : planner.plan(Math.min(FIRST_TRIALS, maxTrials, planner.plan().trials));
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
    const isFar = need > MAX_LEAP * target;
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
