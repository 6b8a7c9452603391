import { median, medianAndRange, printTable } from "./report.js";

/** One of our results beside a peer's, from the same run. */
interface Comparison {
  readonly work: string;
  readonly peer: string;
  /** The peer's time or error over ours, so that a loss is below 1. */
  readonly ratio: number;
  /** What was found to agree. */
  readonly checked: string;
}

const comparisons: Comparison[] = [];
const skipped = new Set<string>();

const ratioText = (ratio: number) => ratio.toFixed(ratio < 2 ? 2 : 1);

/** Keeps a ratio for the summary, and returns it as a cell of a table. */
export function compared(comparison: Comparison): string {
  comparisons.push(comparison);
  return ratioText(comparison.ratio);
}

/** The same for paired runs: the summary gets their median ratio, and the cell their range too. */
export function comparedInPairs(comparison: Omit<Comparison, "ratio">, ratios: readonly number[]): string {
  comparisons.push({ ...comparison, ratio: median(ratios) });
  return medianAndRange(ratios, median(ratios) < 2 ? 2 : 1);
}

/** Names a peer or a data set that is absent, with what would supply it. */
export function skip(reason: string): void {
  if (!skipped.has(reason)) console.log(`Skipped ${reason}\n`);
  skipped.add(reason);
}

export function printSummary(): void {
  if (comparisons.length > 0)
    printTable(
      "Summary: the peer's time or error over ours",
      ["Work", "Peer", "Ratio", "Outcome", "Both agree on"],
      comparisons.map(({ work, peer, ratio, checked }) => [
        work,
        peer,
        ratioText(ratio),
        ratio < 1 ? "loss" : "",
        checked,
      ]),
    );
  for (const reason of skipped) console.log(`Skipped ${reason}`);
}
