import type { Job } from "../engine/job.js";
import type { CellWork } from "../engine/work.js";

/** What a thread needs to run a job's trials. */
export type SetUp = { readonly scenarioJson: string; readonly job: Job } | CellWork;

export interface TrialTasks {
  /** Runs a range of trials. `setUp` comes with the first range of each job. */
  run(range: {
    readonly setUp?: SetUp;
    readonly first: number;
    readonly count: number;
  }): Promise<Float64Array>;
}
