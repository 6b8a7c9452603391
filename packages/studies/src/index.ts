export type { Answer } from "@shadowfield/numerics/parts";
export type { ShardFile, StudyShare, Study, StudyKind, StudyOptions, StudyResult } from "./api.js";
export { mergeShards, runShard, runStudy, type ShardOptions } from "./in-memory.js";
export { readStudy } from "./study.js";
export { studyTable } from "./table.js";
