import type { Flag } from "./api.js";

/** The flags whose conditions hold. */
export const flagsWhere = (conditions: Partial<Record<Flag, boolean>>) =>
  (Object.keys(conditions) as Flag[]).filter((flag) => conditions[flag]);
