import { readFileSync } from "node:fs";

/** The limit that `ulimit -v` sets, as cluster login nodes do. It is known on Linux alone, and otherwise infinite. */
export function addressSpaceBytes(): number {
  try {
    return Number(
      /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1] ?? Infinity,
    );
  } catch {
    return Infinity;
  }
}
