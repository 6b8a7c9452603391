import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { skip } from "./summary.js";

const PYTHON = process.env.PYTHON ?? "python3";
let isInstalled: boolean | undefined;

/** Runs a program of baselines/ and returns the JSON that it prints, or `undefined` without numpy and scipy. */
export function runPython<T>(script: string, flags: readonly string[], input?: unknown): T | undefined {
  isInstalled ??= spawnSync(PYTHON, ["-c", "import numpy, scipy"]).status === 0;
  if (!isInstalled)
    return void skip(
      `numpy, scipy and LAPACK: ${PYTHON} cannot import numpy and scipy. PYTHON names another.`,
    );
  const path = fileURLToPath(new URL(`../baselines/${script}`, import.meta.url));
  // Settings that hold OpenBLAS to older instructions would handicap the peer. Both sides get one thread.
  const env = {
    ...process.env,
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
    OPENBLAS_NUM_THREADS: "1",
  };
  const { status, stdout, stderr, error } = spawnSync(PYTHON, [path, ...flags], {
    encoding: "utf8",
    env,
    input: input === undefined ? undefined : JSON.stringify(input),
    maxBuffer: 1e9,
  });
  if (status === 0) return JSON.parse(stdout);
  throw new Error(`The baseline ${script} failed.\n${error?.message ?? stderr}`);
}
