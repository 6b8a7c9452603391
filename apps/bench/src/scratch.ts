import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Runs `work` with paths in a folder that is removed afterwards. */
export function inScratch<T>(work: (pathOf: (name: string) => string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "shadowfield-bench-"));
  try {
    return work((name) => join(folder, name));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
