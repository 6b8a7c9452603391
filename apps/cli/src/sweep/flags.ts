import type { StudyShare } from "@shadowfield/studies";
import type { StudyFlags } from "../kit/study-flags.js";

export interface SlurmFlags {
  readonly tasks?: number;
  readonly partition?: string;
  readonly account?: string;
  readonly time?: string;
  readonly mem?: string;
  readonly maxRunning?: number;
  readonly sbatch?: string[];
}

export interface SweepFlags extends StudyFlags, SlurmFlags {
  readonly shard?: StudyShare;
  readonly checkpoint?: number;
  readonly status?: boolean;
  readonly slurm?: boolean;
  readonly dryRun?: boolean;
}
