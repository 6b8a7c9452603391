import type { InterferenceResult } from "@shadowfield/interference";
import { runCommand } from "./command.js";
import { plusMinus, widestHalfWidthDb } from "./intervals.js";
import { grouped, printTable } from "./report.js";

const RUNS = [
  "--preset annulus",
  "--preset gaussian-cluster",
  "--preset square-12db",
  "--interferers 1e6",
  "--interferers 1e6 --preset square-12db",
  "--precision 0.05",
  "--interferers 100 --resolution 6 --trials 1e6",
  "--interferers 100 --resolution 6 --trials 1e7",
];

/** The command as a user runs it, from start to exit, with the independent answer. */
export function wholeRuns(): void {
  const rows = RUNS.map((flags) => {
    const { result, seconds, megabytes } = runCommand<InterferenceResult>(`interference ${flags} --seed 1`);
    return [
      `\`${flags}\``,
      result.method,
      grouped(result.trials),
      plusMinus(widestHalfWidthDb(result)),
      seconds.toFixed(1),
      megabytes.toFixed(0),
    ];
  });
  printTable("Whole runs", ["Flags", "Method", "Trials", "Widest interval, dB", "Seconds", "Peak MB"], rows);
}
