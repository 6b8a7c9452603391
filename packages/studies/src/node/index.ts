export type {
  FolderState,
  MergeOptions,
  OpenOptions,
  SlurmOptions,
  StoredStudy,
  StudyProgress,
  StudyStatus,
  Submission,
  Sweep,
  SweepOptions,
} from "./api.js";
export { openStudy } from "./folder.js";
export { mergeStudy } from "./merge.js";
export { shardPaths } from "./shard-store.js";
export { submitStudy } from "./slurm/submit.js";
export { studyStatus } from "./status.js";
export { sweepStudy } from "./sweep.js";
