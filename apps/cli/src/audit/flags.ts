import type { ReadingFlags } from "../kit/survey-flags.js";

export interface AuditFlags extends ReadingFlags {
  readonly averaging?: "db" | "power";
  readonly band?: number;
  readonly response?: string;
}
