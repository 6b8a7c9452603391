import type { SubjectFlags } from "../kit/subject-flags.js";

export interface CheckFlags extends SubjectFlags {
  readonly maxPoints?: number;
  readonly gammaShape?: number;
  readonly truncate?: number;
  readonly strict?: boolean;
}
