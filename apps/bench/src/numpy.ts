import { runPython } from "./python.js";

/** What the baseline prints. Its times leave out Python's start-up. */
export interface NumpyRun {
  readonly trials: number;
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly probabilities: number[];
  readonly quantilesDb: number[];
}

/** The annulus scenario in vectorised numpy, with a fresh layout and a fresh 36 × 30 field in each trial. */
export function runNumpy(trials: number): NumpyRun | undefined {
  const flags = `--n 1000 --method fields --resolution 6 --trials ${trials}`.split(" ");
  return runPython("interference_numpy.py", flags);
}
