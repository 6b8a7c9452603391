import type { InterferenceResult } from "@shadowfield/interference";
import { runScenario } from "./command.js";
import { halfWidthDb } from "./intervals.js";
import { runPython } from "./python.js";
import { grouped, median, printTable } from "./report.js";
import { comparedInPairs } from "./summary.js";
import { requireSameLevels, type TailLevels, tailReferences } from "./tails.js";

const ROUNDS = 3;
const P = 0.999999;
const HALF_WIDTHS_DB = [0.1, 0.05];
const NUMPY_LAYOUTS = 100;

type NumpyTails = TailLevels & { readonly cpuSeconds: number };

/** A short run gives the cost of a trial. The reference, a long run of the same program, gives the trials needed. */
function numpySeconds(peer: NumpyTails, reference: TailLevels, aimDb: number): number {
  const reachedDb = 1.96 * reference.standardErrorDb[reference.p.indexOf(P)];
  return (peer.cpuSeconds / peer.trials) * reference.trials * (reachedDb / aimDb) ** 2;
}

function runTo(aimDb: number, reference: TailLevels, seed: number) {
  const flags = `--quantiles ${P} --precision ${2 * aimDb} --no-independent --seed ${seed}`;
  const run = runScenario<InterferenceResult>(reference.scenario, flags);
  const reachedDb = halfWidthDb(run.result.quantiles[0]);
  if (!(reachedDb <= aimDb))
    throw new Error(`${reference.id} stopped at ± ${reachedDb} dB, short of ± ${aimDb}.`);
  requireSameLevels(run.result.quantiles, reference);
  return run;
}

function rowsOf(reference: TailLevels): string[][] {
  const rounds = Array.from({ length: ROUNDS }, (_, round) => ({
    peer: runPython<NumpyTails>("tails_numpy.py", [reference.id, String(NUMPY_LAYOUTS)]),
    runs: HALF_WIDTHS_DB.map((aimDb) => runTo(aimDb, reference, round + 1)),
  }));
  return HALF_WIDTHS_DB.map((aimDb, k) => {
    const ours = rounds.map(({ runs }) => runs[k].cpuSeconds);
    const theirs = rounds.flatMap(({ peer }) => (peer ? numpySeconds(peer, reference, aimDb) : []));
    const trials = median(rounds.map(({ runs }) => runs[k].result.trials));
    const own = [`\`${reference.id}\``, `± ${aimDb}`, grouped(trials), median(ours).toFixed(1)];
    if (theirs.length === 0) return [...own, "", ""];
    const ratio = comparedInPairs(
      {
        work: `1 − 10⁻⁶ to ± ${aimDb} dB, ${reference.id}`,
        peer: "numpy",
        checked: "the level, to 4 standard errors",
      },
      theirs.map((seconds, i) => seconds / ours[i]),
    );
    return [...own, median(theirs).toFixed(1), ratio];
  });
}

/** The processor time that a rare level takes, with importance sampling on both sides. */
export function timeToPrecision(): void {
  printTable(
    "Time to a given precision at 1 − 10⁻⁶",
    ["Case", "Interval, dB", "Our trials", "Ours, s", "numpy, s", "Times numpy"],
    tailReferences().flatMap(rowsOf),
  );
}
