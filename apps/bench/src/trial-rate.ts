import type { InterferenceResult } from "@shadowfield/interference";
import { runCommand } from "./command.js";
import { standardErrorDb } from "./intervals.js";
import { type NumpyRun, runNumpy } from "./numpy.js";
import { grouped, median, medianAndRange, printTable } from "./report.js";
import { comparedInPairs } from "./summary.js";

const ROUNDS = 7;
const NUMPY_TRIALS = 20_000;
/** The short run stands for start-up. */
const [FEW_TRIALS, MANY_TRIALS] = [20_000, 1_020_000];
const SAME_WORK = "interference --preset annulus --method field --resolution 6 --no-independent --seed 1";

export function requireFreshLayouts({ reuse }: InterferenceResult): void {
  if (reuse.trialsPerLayout !== 1)
    throw new Error("Layouts were reused, so this is not the work that numpy does.");
}

/** Both sample one law, so their standard errors are in the ratio of the roots of their trials. */
function requireSameAnswer({ quantiles, trials }: InterferenceResult, peer: NumpyRun): void {
  peer.probabilities.forEach((p, i) => {
    const toleranceDb = 4 * standardErrorDb(quantiles[i]) * Math.sqrt(1 + trials / peer.trials);
    if (!(quantiles[i].p === p && Math.abs(quantiles[i].dbm - peer.quantilesDb[i]) < toleranceDb))
      throw new Error(`At p = ${p} numpy gives ${peer.quantilesDb[i]} dBm and we give ${quantiles[i].dbm}.`);
  });
}

/** Trials per second of the clock and of processor time, from two runs of the command. */
function ourRates(threads: number, peer?: NumpyRun) {
  const [few, many] = [FEW_TRIALS, MANY_TRIALS].map((trials) =>
    runCommand<InterferenceResult>(`${SAME_WORK} --threads ${threads} --trials ${trials}`),
  );
  requireFreshLayouts(many.result);
  if (peer) requireSameAnswer(many.result, peer);
  const trials = many.result.trials - few.result.trials;
  return {
    clock: trials / (many.seconds - few.seconds),
    processor: trials / (many.cpuSeconds - few.cpuSeconds),
  };
}

/** Rounds take turns, so that a busy moment of the machine falls on both sides. */
export function trialRate(): void {
  const rounds = Array.from({ length: ROUNDS }, () => {
    const peer = runNumpy(NUMPY_TRIALS);
    return { peer, ours: [1, 2].map((threads) => ourRates(threads, peer)) };
  });
  const peers = rounds.flatMap(({ peer }) => peer ?? []);
  const rows = ["one thread", "two threads"].map((name, k) => {
    const rates = rounds.map(({ ours }) => ours[k]);
    const own = [name, grouped(median(rates.map(({ clock }) => clock)))];
    if (peers.length === 0) return [...own, "", ""];
    return [
      ...own,
      comparedInPairs(
        { work: `Trial, ${name}`, peer: "numpy", checked: "quantiles, to 4 standard errors" },
        peers.map(({ seconds, trials }, i) => (rates[i].clock * seconds) / trials),
      ),
      medianAndRange(
        peers.map(({ cpuSeconds, trials }, i) => (rates[i].processor * cpuSeconds) / trials),
        1,
      ),
    ];
  });
  if (peers.length > 0)
    rows.unshift([
      "numpy",
      grouped(median(peers.map(({ trials, seconds }) => trials / seconds))),
      "1.0",
      "1.0",
    ]);
  printTable(
    "The annulus trial",
    ["Run", "Trials per second", "Times numpy", "Times numpy, by processor time"],
    rows,
  );
}
