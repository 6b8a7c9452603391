import type { LongRunOptions } from "@shadowfield/core";
import type { Study, StudyOptions, StudyResult } from "../api.js";
import type { ShardOptions } from "../in-memory.js";

/** How to open a study's file. */
export interface OpenOptions extends Omit<StudyOptions, "source" | "readFile"> {
  /** Where shards are kept. Default: `study.sweep` beside `study.json`. */
  readonly folder?: string;
  /** The study is the copy that a Slurm job reads, with copies of its files beside it. Default false. */
  readonly isFrozen?: boolean;
  /** The version that shards say they were written by. */
  readonly release?: string;
}

/** A study on disk, with the folder that holds its work. */
export interface StoredStudy extends Study {
  /** Its shards are in `shards` there, and what Slurm needs in `slurm`. */
  readonly folder: string;
  /** The study's file, and every file that it names. */
  readonly paths: readonly string[];
}

/** How much of a study, or of one share, is stored. */
export interface StudyProgress {
  /** How many it has. */
  readonly scenarios: number;
  /** How many of those have all their trials. */
  readonly scenariosFinished: number;
  /** Over all of those scenarios. */
  readonly trials: number;
  /** How many of them are in shards. */
  readonly trialsStored: number;
  /** True if all are. */
  readonly finished: boolean;
}

/** What every function here says of a study's folder. */
export interface FolderState {
  /** What is stored. */
  readonly progress: StudyProgress;
  /** A very rough guess at the time of one core that the rest takes. */
  readonly remainingS: number;
  readonly warnings: readonly string[];
}

/** How to run a study here. */
export interface SweepOptions extends ShardOptions {
  /** Default: one per core. The result does not depend on it. */
  readonly threads?: number;
  /** How often the work so far is stored. Default 30. */
  readonly checkpointS?: number;
}

/** What a run did. */
export interface Sweep extends FolderState {
  /** How many trials it added. */
  readonly trialsRun: number;
  /** `null` after one shard, or if the signal stopped the run. */
  readonly result: StudyResult | null;
}

/** Which shards to merge. */
export interface MergeOptions extends Pick<LongRunOptions, "onProgress">, Pick<SweepOptions, "threads"> {
  /** Shard files, or folders of them. Default: those in the study's folder. */
  readonly paths?: readonly string[];
  /** Passes over shards of other scenarios, seeds or numbers of trials. Default false. */
  readonly skipForeign?: boolean;
}

/** What is finished, queued and missing. */
export interface StudyStatus extends FolderState {
  /** The trials that no shard holds. */
  readonly missing: readonly {
    readonly id: string;
    readonly label: string;
    readonly first: number;
    readonly count: number;
  }[];
  /** The same in sentences. */
  readonly missingLines: readonly string[];
  /** The shards in each state, such as "finished" or "running"; `null` if the study was never cut. */
  readonly shards: Readonly<Record<string, readonly number[]>> | null;
  /** The latest job that merges. */
  readonly merge: { readonly job: number; readonly state: string } | null;
  /** Slurm's jobs that may still run. */
  readonly activeJobs: readonly number[];
  /** What their tasks wait for. */
  readonly waitingFor: readonly string[];
}

/** How to submit a study to Slurm. The jobs run the command `shadowfield`. */
export interface SlurmOptions extends Pick<SweepOptions, "checkpointS"> {
  /** The words that start that command on the cluster's nodes. Default: `["shadowfield"]`. */
  readonly command?: readonly string[];
  /** More flags for the job that merges, such as `--out=/home/me/table.csv`. */
  readonly mergeFlags?: readonly string[];
  /** For each task. Default 1. */
  readonly threads?: number;
  /** The shards to cut the study into. Default: by its cost, up to 500. */
  readonly tasks?: number;
  /** The most tasks that run at once. */
  readonly maxRunning?: number;
  /** Passed to sbatch. */
  readonly partition?: string;
  /** Passed to sbatch. */
  readonly account?: string;
  /** For each task, such as "2:00:00". A task that runs out keeps its work. */
  readonly time?: string;
  /** For each task, such as "2G". */
  readonly mem?: string;
  /** Any other long options of sbatch, such as `--qos=long`. */
  readonly sbatch?: readonly string[];
  /** Works out the commands, and neither writes nor submits anything. Default false. */
  readonly dryRun?: boolean;
}

/** What was submitted. If every trial is stored already, nothing is. */
export interface Submission extends FolderState {
  /** The shards that the study is cut into. */
  readonly tasks: number;
  /** Each array with its shards, and the merge with `null` for those. In a dry run the job is `null`. */
  readonly submitted: readonly {
    readonly job: number | null;
    readonly shards: readonly number[] | null;
    readonly command: string;
  }[];
  /** The arrays that were in the queue before. */
  readonly queuedJobs: readonly number[];
}
