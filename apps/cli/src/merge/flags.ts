import type { StudyFlags } from "../kit/study-flags.js";

export interface MergeFlags extends StudyFlags {
  readonly skipForeign?: boolean;
}
