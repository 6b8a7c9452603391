import type { Random } from "@shadowfield/core";
import type { CollectivePush, FocusedPush } from "../model.js";
import type { Choice } from "./alias-table.js";

/** Where a trial's power came from, over the model's reference. */
export interface Sources {
  readonly sites: Float64Array;
  /** The pools' means, which the trial scales by `poolScale`. */
  readonly cells: Float64Array;
}

/** One trial while it is under way. */
export class TrialState {
  random!: Random;
  lane = 0;
  /** The push that it follows, if any. */
  collective?: CollectivePush & Choice;
  focus?: FocusedPush["kind"];
  /** The site that the focused push picked, and its slope. */
  site = 0;
  slope = 0;
  drawnPower = 0;
  poolMean = 0;
  poolVariance = 0;
  poolScale = 1;
  /** By push: how much more likely it is to give this trial than the plain law. */
  readonly ratios: Float64Array;

  constructor(
    pushes: number,
    readonly sources?: Sources,
  ) {
    this.ratios = new Float64Array(pushes);
  }
}
