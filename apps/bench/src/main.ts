import { availableParallelism, cpus } from "node:os";
import { trialRate } from "./trial-rate.js";
import { wholeRuns } from "./whole-runs.js";

const BENCHMARKS: Record<string, () => void | Promise<void>> = {
  "trial-rate": trialRate,
  "whole-runs": wholeRuns,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
if (names.every((name) => Object.hasOwn(BENCHMARKS, name))) {
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}\n`);
  for (const name of names) await BENCHMARKS[name]();
} else {
  console.error(`Name any of these benchmarks, or none for all: ${Object.keys(BENCHMARKS).join(", ")}.`);
  process.exitCode = 2;
}
