import { availableParallelism, cpus, loadavg } from "node:os";
import { budgets } from "./budgets.js";
import { fields } from "./fields.js";
import { fingerprints } from "./fingerprints.js";
import { kriging } from "./kriging.js";
import { linalg } from "./linalg.js";
import { localization } from "./localization.js";
import { radioMaps } from "./radio-maps.js";
import { startUp } from "./start-up.js";
import { printSummary } from "./summary.js";
import { sums } from "./sums.js";
import { surveyFits } from "./surveys.js";
import { sweeps } from "./sweeps.js";
import { timeToPrecision } from "./time-to-precision.js";
import { trialRate } from "./trial-rate.js";
import { trialVariants } from "./trial-variants.js";
import { wholeRuns } from "./whole-runs.js";
import { witnessSearch } from "./witness-search.js";

const BENCHMARKS: Record<string, () => void | Promise<void>> = {
  "start-up": startUp,
  linalg,
  kriging,
  "witness-search": witnessSearch,
  fields,
  sums,
  "survey-fits": surveyFits,
  "radio-maps": radioMaps,
  localization,
  fingerprints,
  "trial-rate": trialRate,
  "trial-variants": trialVariants,
  "time-to-precision": timeToPrecision,
  budgets,
  "whole-runs": wholeRuns,
  sweeps,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
if (names.every((name) => Object.hasOwn(BENCHMARKS, name))) {
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}\n`);
  const failed = [];
  for (const name of names) {
    try {
      await BENCHMARKS[name]();
    } catch (error) {
      console.error(error);
      failed.push(name);
    }
  }
  printSummary();
  console.log(`Load average at the end: ${loadavg()[0].toFixed(1)}`);
  if (failed.length > 0) {
    console.error(`Failed, with the reasons above: ${failed.join(", ")}.`);
    process.exitCode = 1;
  }
} else {
  console.error(`Name any of these benchmarks, or none for all: ${Object.keys(BENCHMARKS).join(", ")}.`);
  process.exitCode = 2;
}
