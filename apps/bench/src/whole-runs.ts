import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { InterferenceResult } from "@shadowfield/interference";
import { printTable } from "./report.js";

const BIN = fileURLToPath(import.meta.resolve("shadowfield/bin.js"));
/** Makes the command report its peak memory, threads included, after its output. */
const REPORT_MEMORY = `data:text/javascript,import { writeSync } from "node:fs";
  process.on("exit", () => writeSync(1, String(process.resourceUsage().maxRSS)));`;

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
    const startMs = performance.now();
    const args = [
      "--import",
      REPORT_MEMORY,
      BIN,
      "interference",
      ...flags.split(" "),
      "--seed",
      "1",
      "--json",
    ];
    const output = execFileSync(process.execPath, args, {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "ignore"],
    });
    const seconds = (performance.now() - startMs) / 1000;
    const end = output.lastIndexOf("}") + 1;
    const { method, trials, quantiles }: InterferenceResult = JSON.parse(output.slice(0, end));
    const widestDb = Math.max(...quantiles.map(({ lowDbm, highDbm }) => highDbm - lowDbm));
    const megabytes = (Number(output.slice(end)) * 1024) / 1e6;
    return [
      `\`${flags}\``,
      method,
      trials.toLocaleString("en-US"),
      `± ${(widestDb / 2).toFixed(3)}`,
      seconds.toFixed(1),
      megabytes.toFixed(0),
    ];
  });
  printTable("Whole runs", ["Flags", "Method", "Trials", "Widest interval, dB", "Seconds", "Peak MB"], rows);
}
