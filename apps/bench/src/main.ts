import { availableParallelism, cpus } from "node:os";
import { fields } from "./fields.js";
import { fingerprints } from "./fingerprints.js";
import { linalg } from "./linalg.js";
import { localization } from "./localization.js";
import { sums } from "./sums.js";
import { radioMaps, surveyFits } from "./surveys.js";
import { sweeps } from "./sweeps.js";
import { trialRate } from "./trial-rate.js";
import { wholeRuns } from "./whole-runs.js";
import { witnessSearch } from "./witness-search.js";

const BENCHMARKS: Record<string, () => void | Promise<void>> = {
  linalg,
  "witness-search": witnessSearch,
  fields,
  sums,
  "survey-fits": surveyFits,
  "radio-maps": radioMaps,
  localization,
  fingerprints,
  "trial-rate": trialRate,
  "whole-runs": wholeRuns,
  sweeps,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
if (names.every((name) => Object.hasOwn(BENCHMARKS, name))) {
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}\n`);
  for (const name of names) await BENCHMARKS[name]();
} else {
  console.error(`Name any of these benchmarks, or none for all: ${Object.keys(BENCHMARKS).join(", ")}.`);
  process.exitCode = 2;
}
