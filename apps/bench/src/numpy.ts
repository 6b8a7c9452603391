import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const SCRIPT = fileURLToPath(new URL("../baselines/interference_numpy.py", import.meta.url));

/** What the baseline prints. `seconds` leaves out Python's start-up. */
export interface NumpyRun {
  readonly trials: number;
  readonly seconds: number;
  readonly probabilities: number[];
  readonly quantilesDb: number[];
}

/** The annulus scenario in vectorised numpy, with a fresh layout and a fresh 36 × 30 field in each trial. */
export function runNumpy(trials: number): NumpyRun {
  const flags = `--n 1000 --method fields --resolution 6 --trials ${trials}`.split(" ");
  // Settings that hold OpenBLAS to older instructions would handicap the peer.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const { status, stdout, stderr, error } = spawnSync(process.env.PYTHON ?? "python3", [SCRIPT, ...flags], {
    encoding: "utf8",
    env,
  });
  if (status === 0) return JSON.parse(stdout);
  throw new Error(
    `The baseline needs Python 3 with numpy; set PYTHON if it is not python3.\n${error?.message ?? stderr}`,
  );
}
