import { lognormalSum, type Terms } from "@shadowfield/lognormal-sum";
import { runPython } from "./python.js";
import { medianTimed, printTable, requireAgreement } from "./report.js";
import { compared } from "./summary.js";

const spread = (count: number, step: number, from: number, span: number) =>
  Array.from({ length: count }, (_, i) => from + span * ((i * step) % 1));
const distinct = (count: number) => ({
  meanDb: spread(count, 0.618034, -20, 20),
  sigmaDb: spread(count, 0.414214, 4, 8),
});
const decaying = (count: number) =>
  Array.from({ length: count }, (_, i) => Array.from({ length: count }, (_, j) => 0.7 ** Math.abs(i - j)));

export function sums(): void {
  const cases: [string, Terms, boolean?][] = [
    ["6 distinct terms", distinct(6), true],
    ["100 distinct terms", distinct(100)],
    ["1000 distinct terms", distinct(1000)],
    ["1000 identical terms", { meanDb: 0, sigmaDb: 8, count: 1000 }],
    ["8 terms with a correlation matrix", { ...distinct(8), correlation: decaying(8) }],
    ["100 terms with a correlation matrix", { ...distinct(100), correlation: decaying(100) }],
  ];
  const rows = cases.map(([name, terms, hasPeer]) => {
    const { ms, result } = medianTimed(() => [0.001, 0.5, 0.999].map(lognormalSum(terms).quantile), 3);
    if (!hasPeer) return [name, ms.toFixed(0), "", ""];
    const { meanDb, sigmaDb } = distinct(6);
    const peer = runPython<{ ms: number; result: number[] }>(
      "sums_numpy.py",
      [],
      meanDb.map((mean, i) => [mean, sigmaDb[i]]),
    );
    if (!peer) return [name, ms.toFixed(0), "", ""];
    requireAgreement(name, result, peer.result, 1e-3);
    return [
      name,
      ms.toFixed(0),
      peer.ms.toFixed(0),
      compared({
        work: `Sum of ${name}`,
        peer: "numpy",
        ratio: peer.ms / ms,
        checked: "quantiles, to 0.001 dB",
      }),
    ];
  });
  printTable("Sums of lognormals", ["Sum", "Ours, ms", "numpy, ms", "Times numpy"], rows);
}
