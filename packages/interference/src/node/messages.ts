import type { Job } from "../engine/job.js";
import type { CellWork } from "../engine/work.js";

/** A range of trials for a worker. `setUp` comes with the first range of each job. */
export interface Task {
  readonly setUp?: { readonly scenarioJson: string; readonly job: Job } | CellWork;
  readonly first: number;
  readonly count: number;
}

/** A worker answers its tasks in order. */
export type Answer =
  { readonly samplesMw: Float64Array } | { readonly failure: string; readonly isInputError: boolean };
