import type { JobStreams } from "../engine/job.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import { gainQuantiles } from "../scenario/random-gain.js";
import { CHUNK, type Kernel, LANES } from "./kernel.js";
import { gainTable } from "./tables.js";

/** The end of four trials: it multiplies each term by its random gain and adds the terms up. */
export interface SumStage {
  /** The buffer for one chunk of shadowed levels. */
  readonly levels: number;
  /** `activities` is the address of a float for each term, its own factor on the budget's activity. */
  start(firstTrial: number, activities?: number): void;
  /** Takes `count` levels. `beforeSum` may silence some, once no gain can bring them back. */
  add(count: number, beforeSum?: () => void): void;
  /** The sum of one lane so far. */
  total(lane: number): number;
}

export function sumStage(kernel: Kernel, budget: LinkBudget, streams: JobStreams): SumStage {
  const { stages } = kernel;
  const levels = kernel.vectors(CHUNK);
  const words = kernel.vectors(CHUNK);
  const totals = kernel.allocate(8 * LANES);
  const gains = gainQuantiles(budget).map((quantiles, factor) => ({
    table: kernel.floats(gainTable(quantiles)),
    streams: kernel.streams(streams.gain(factor)),
  }));
  const switches = kernel.streams(streams.activity);
  /** The address of the next term's own activity, or 0 if the terms have none. */
  let nextActivity = 0;
  const isSwitched = () => budget.activity < 1 || nextActivity > 0;
  return {
    levels,
    start(firstTrial, activities = 0) {
      nextActivity = activities;
      stages.fillVectors(totals, 2, 0);
      for (const gain of gains) gain.streams.start(firstTrial);
      if (isSwitched()) switches.start(firstTrial);
    },
    add(count, beforeSum) {
      for (const gain of gains) {
        stages.fillWords(gain.streams.state, words, count);
        stages.addRandomGain(levels, words, count, gain.table);
      }
      if (isSwitched()) {
        stages.fillWords(switches.state, words, count);
        stages.silenceInactive(levels, words, count, budget.activity, nextActivity);
        if (nextActivity > 0) nextActivity += 4 * count;
      }
      beforeSum?.();
      stages.sumPower(levels, count, totals);
    },
    total: (lane) => kernel.heap.doubles[totals / 8 + lane],
  };
}
