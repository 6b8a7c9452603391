import type { SubjectFlags } from "../kit/subject-flags.js";

export interface RepairFlags extends SubjectFlags {
  readonly method?: "nearest" | "clip" | "shrink";
  readonly minEigenvalue?: number;
  readonly covariance?: boolean;
}
