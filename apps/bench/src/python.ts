import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Runs a program of baselines/ and returns the JSON that it prints. */
export function runPython<T>(script: string, flags: readonly string[], input?: unknown): T {
  const path = fileURLToPath(new URL(`../baselines/${script}`, import.meta.url));
  // Settings that hold OpenBLAS to older instructions would handicap the peer. Both sides get one thread.
  const env = {
    ...process.env,
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
    OPENBLAS_NUM_THREADS: "1",
  };
  const { status, stdout, stderr, error } = spawnSync(process.env.PYTHON ?? "python3", [path, ...flags], {
    encoding: "utf8",
    env,
    input: input === undefined ? undefined : JSON.stringify(input),
    maxBuffer: 1e9,
  });
  if (status === 0) return JSON.parse(stdout);
  throw new Error(
    `The baseline needs Python 3 with numpy and scipy; set PYTHON if it is not python3.\n${error?.message ?? stderr}`,
  );
}
